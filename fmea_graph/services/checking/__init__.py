"""Reviews an analysis as an auditor would. A new rule is a function and a line in `registry.py`."""
