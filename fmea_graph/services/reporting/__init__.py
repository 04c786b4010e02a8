"""Builds the HTML report of a project, and its block diagram."""
