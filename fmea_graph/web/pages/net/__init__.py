"""The structure tree and the failure net."""
