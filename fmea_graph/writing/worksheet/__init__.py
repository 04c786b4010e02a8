"""Lays a project out in the forms that customers know."""
