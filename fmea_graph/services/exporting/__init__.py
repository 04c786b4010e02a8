"""Exports a project as a workbook, CSV, YAML, XML or GraphML."""
