"""The parts of the economy that are read from the database: ledgers, past balances, closed trades."""
