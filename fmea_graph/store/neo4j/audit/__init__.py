"""Finds and repairs damage from direct edits in Cypher, without trusting labels or indexes."""
