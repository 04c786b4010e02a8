"""Finds and mends what was changed in a database outside fmea-graph."""
