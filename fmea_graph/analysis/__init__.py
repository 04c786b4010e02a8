"""The formulas of the FMEA methods, one a file. Each is pure: records in, numbers out."""
