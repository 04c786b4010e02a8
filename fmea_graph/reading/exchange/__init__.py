"""Reads MSR XML, and our own exports in every format."""
