"""The whole database as one file that depends on no engine."""
