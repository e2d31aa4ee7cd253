"""Who belongs to a world, and invitations to it."""
