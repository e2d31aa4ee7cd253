"""Who people are: accounts, passwords, sign-ins and their tokens."""
