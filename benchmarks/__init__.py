"""Worldkeep beside its peers, under the same load. docs/operating/performance.md gives the method."""
