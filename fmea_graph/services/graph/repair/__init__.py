"""Finds and repairs changes that were made to a database outside fmea-graph."""
