"""Runs the methods of `analysis` on a project's lines. `registry.py` lists those that rank."""
