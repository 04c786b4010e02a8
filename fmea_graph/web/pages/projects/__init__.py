"""The first page: projects, examples and importing."""
