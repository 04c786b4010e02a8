"""Typed records, identity, rating profiles and change sets. Imports nothing of ours."""
