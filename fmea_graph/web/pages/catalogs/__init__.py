"""Catalogues: their entries, and the updates for a project."""
