"""Reads the matrix files of DEMATEL and axiomatic design."""
