"""Worldkeep beside its peers, under the same load. docs/performance.md gives the method."""
