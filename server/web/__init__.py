"""The browser client: its source, and the application that serves its bundle."""
