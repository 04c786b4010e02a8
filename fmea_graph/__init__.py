"""Failure mode and effects analysis on a graph."""
