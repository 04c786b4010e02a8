"""`python -m fmea_graph`, for where the `fmea` command is not on the path."""

from fmea_graph.cli import main

if __name__ == "__main__":
    main(prog_name="fmea")
