"""Everything around the rules: command line, accounts, routes, tools for agents, the engine and storage."""
