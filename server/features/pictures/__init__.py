"""Uploaded pictures: encoding, storing and serving them."""
