import sys

from fmea_graph.cli.importing import progress

sys.modules[__name__] = progress
