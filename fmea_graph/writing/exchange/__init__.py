"""Writes the formats that other programs read: YAML, MSR XML and GraphML."""
