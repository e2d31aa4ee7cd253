"""What an operator uses: the audit, the demo and metrics."""
