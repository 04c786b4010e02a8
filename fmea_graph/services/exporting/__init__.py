"""Hands a project over as a file."""
