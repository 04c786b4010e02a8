"""Turns the rows of a table with known columns into lines and actions."""
