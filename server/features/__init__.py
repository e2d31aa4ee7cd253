"""The operations that need I/O, by subject. `registry.py` lists them."""
