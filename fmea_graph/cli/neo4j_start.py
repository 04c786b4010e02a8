"""Imports the Neo4j driver without numpy and pandas, which saves each command half a second."""

import os
import sys
from importlib import import_module

_UNNEEDED = ("numpy", "pandas", "pyarrow")


def load_driver_quickly(db: str | None) -> None:
    """The driver loads these libraries only to accept their values, which we never send it.

    Not for the API: there the user may want the driver for work of their own.
    """
    if "://" not in (db or os.environ.get("FMEA_DB", "")):
        return
    hidden = [name for name in _UNNEEDED if name not in sys.modules]
    for name in hidden:
        sys.modules[name] = None  # type: ignore[assignment]  # It makes the import fail.
    try:
        import_module("neo4j")
    finally:
        for name in hidden:
            del sys.modules[name]
