"""The analyses with their charts."""
