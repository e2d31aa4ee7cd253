"""Signing in through an outside provider: OpenID Connect or GitHub."""
