"""Goods and money: the catalogue, inventories, crafting, wallets, the market and the ledger."""
