"""Hosting other people's tables: quotas, and removing worlds and accounts."""
