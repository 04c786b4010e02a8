"""The classes behind `fmea_graph.connect()`."""
