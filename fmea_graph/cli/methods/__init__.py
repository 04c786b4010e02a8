"""The commands that assess risk."""
