"""The world-wide market: selling and buying listings."""
