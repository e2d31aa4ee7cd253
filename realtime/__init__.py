"""Subscriptions and fan-out over WebSocket and SSE. Knows no rule of the game."""
