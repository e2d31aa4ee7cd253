"""Who a caller is: accounts, outside providers and agents' tokens, and how often each may ask."""
