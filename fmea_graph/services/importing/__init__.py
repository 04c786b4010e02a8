"""Brings worksheets into a project, the first time and again."""
