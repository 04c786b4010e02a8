"""`fmea catalog`: its commands, and the text of their results."""
