"""What nodes tell each other through Redis. Without it they stay correct, by polling the database."""
