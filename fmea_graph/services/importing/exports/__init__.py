"""Imports our own exports, as new lines or as edits. `steps.py` gives the order."""
