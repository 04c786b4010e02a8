"""The commands that edit by hand."""
