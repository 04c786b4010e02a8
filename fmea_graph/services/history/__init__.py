"""Earlier states of the graph: log, baselines, diff and undo."""
