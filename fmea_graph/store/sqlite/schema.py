"""The tables of formats 1 and 2. A file must have them word for word."""

APPLICATION_ID = int.from_bytes(b"FMEA", "big")

TABLES = (
    # Bodies are the records of `model`, as JSON in UTF-8; `bodies.py` makes their checksums.
    "CREATE TABLE node (id INTEGER PRIMARY KEY, body BLOB NOT NULL, crc INTEGER NOT NULL)",
    # A node holds its own links, so only the way back needs an index.
    """CREATE TABLE link (
        other INTEGER NOT NULL, type INTEGER NOT NULL, holder INTEGER NOT NULL,
        PRIMARY KEY (other, type, holder)
    ) WITHOUT ROWID""",
    # A slot is a hash of the node's key, which spares storing every text twice.
    """CREATE TABLE name (
        slot INTEGER NOT NULL, id INTEGER NOT NULL, PRIMARY KEY (slot, id)
    ) WITHOUT ROWID""",
    "CREATE TABLE serial (base INTEGER PRIMARY KEY, last INTEGER NOT NULL)",
    "CREATE TABLE change (number INTEGER PRIMARY KEY, body BLOB NOT NULL, crc INTEGER NOT NULL)",
    """CREATE TABLE past (
        change INTEGER NOT NULL, id INTEGER NOT NULL, body BLOB NOT NULL, crc INTEGER NOT NULL
    )""",
    "CREATE UNIQUE INDEX past_by_change ON past (change, id)",
    "CREATE INDEX past_by_id ON past (id, change)",
)
