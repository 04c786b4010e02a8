"""Diagrams of boxes and arrows. Graphviz places them by their sizes, and never sees a text."""
