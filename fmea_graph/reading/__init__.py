"""From a file to a grid of cells, its header, and the lines that it states."""
