"""`fmea import`."""
