"""Edits by hand: adds, sets, links, merges and removes lines, failures, items and projects."""
