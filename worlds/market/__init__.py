"""Listings and trades."""
