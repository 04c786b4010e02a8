"""Finds and mends what was changed in Cypher. It trusts no label, index or relationship."""
