"""Traces chains of failures, and draws them."""
