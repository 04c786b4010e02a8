"""Reads MSR XML, and our own exports when they come back."""
