"""Finds the tables of a sheet, their headers, and the role of each column."""
