"""What the table stores, and who sees it. Every rule of sight for these things is in this folder."""
