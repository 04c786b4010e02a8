"""Feeds the methods of `analysis` from the graph. `registry.py` lists those that rank."""
