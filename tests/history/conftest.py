from tests.editing.conftest import kb, pump, sensor, sheets

__all__ = ["kb", "pump", "sensor", "sheets"]
