"""Worksheets, exchange formats, charts and the report."""
