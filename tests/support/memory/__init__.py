"""A node for the tests of rules, with no process, thread, socket or database."""
