"""The workbench: a face over the public API, in the browser."""
