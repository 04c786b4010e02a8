"""The workbench: the pages in the browser, on top of the public API."""
