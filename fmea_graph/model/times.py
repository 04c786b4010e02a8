"""How a time of the history is shown."""

from datetime import datetime


def local_time(stamp: str) -> str:
    """It is stored in UTC, and shown by this machine's clock."""
    return datetime.fromisoformat(stamp).astimezone().strftime("%Y-%m-%d %H:%M")
