"""The `fmea` command: a thin layer over the API."""

from fmea_graph.cli.root import main

__all__ = ["main"]
