"""Packs an export's hidden data into plain characters that no program will rewrite."""

import base64
import zlib

import msgspec

from fmea_graph.model.exchange.document import EmbeddedData

_CHUNK = 30_000


def packed(embedded: EmbeddedData, *, level: int = 6) -> str:
    """zlib's checksum tells when a part of it was lost."""
    return "z" + base64.b64encode(zlib.compress(msgspec.json.encode(embedded), level)).decode()


def chunks(text: str) -> list[str]:
    """Each fits a cell, and begins with a mark that keeps it from being a number or a formula."""
    return [f"~{text[start : start + _CHUNK]}" for start in range(0, len(text), _CHUNK)]
