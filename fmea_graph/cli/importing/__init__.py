"""`fmea import`: the command, its progress line, its preview and its summary."""
