"""Running a world: its settings, agents, webhooks, history and archives. It may use every other subject."""
