"""Items, their holders, and the one function that moves them."""
