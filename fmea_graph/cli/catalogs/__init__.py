"""`fmea catalog`."""
