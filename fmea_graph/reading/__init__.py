"""Reads worksheet files: from a file to a grid of cells, then its header, then its lines."""
