"""Catalogues: publishing parts, using them in projects, and keeping the copies current."""
