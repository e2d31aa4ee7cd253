"""Everything around the rules: command line, accounts, routes, storage and the browser client."""
