"""One file format a module: bytes in, grids of cells out."""
