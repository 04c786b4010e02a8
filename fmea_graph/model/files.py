"""The one way to write a file: whole or not at all, and never in the place of a database.

`services/common/originals.py` adds what only the database knows: which files were imported.
"""

import errno
import os
import shutil
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from fmea_graph.model.errors import InputError

_DATABASE = b"SQLite format 3\x00"
# The first bytes of a rollback journal, and of a write-ahead log in each byte order.
_JOURNALS = (b"\xd9\xd5\x05\xf9\x20\xa1\x63\xd7", b"\x37\x7f\x06\x82", b"\x37\x7f\x06\x83")
_JOURNAL_ENDINGS = ("-journal", "-wal", "-shm")


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """A scratch path with the same ending, whose content goes to `path` if the block ends well."""
    target = Path(path)
    require_replaceable(target)
    with _explained(target), (_for_stream if is_stream(target) else _for_file)(target) as scratch:
        yield scratch


def require_replaceable(path: Path) -> None:
    """What `replacing` would refuse. For a command that should not do its work in vain."""
    with _explained(path):
        if cause := _refusal(path):
            raise InputError(f"Cannot write {path}: {cause}.")


def is_stream(path: Path) -> bool:
    """A device, a pipe or our own standard output: it is written to, and never replaced."""
    with suppress(OSError, ValueError):
        mode = path.stat().st_mode
        return stat.S_ISCHR(mode) or stat.S_ISFIFO(mode) or _descriptor(path) is not None
    return False


def real_path(path: Path) -> Path:
    """Where its links lead. Unlike `Path.resolve`, it does not raise on a loop."""
    return Path(os.path.realpath(path))


def same_file(one: Path, other: Path) -> bool:
    """Also for a file that does not exist yet."""
    with suppress(OSError, ValueError):
        return real_path(one) == real_path(other) or one.samefile(other)
    return False


def database_of_journal(path: Path) -> Path | None:
    """The file that SQLite would take this for a part of, going by its name."""
    real = real_path(path)
    stem, dash, ending = real.name.rpartition("-")
    return real.parent / stem if stem and dash + ending.lower() in _JOURNAL_ENDINGS else None


def _refusal(path: Path) -> str | None:
    real, head, database = real_path(path), _head(path), database_of_journal(path)
    if head == _DATABASE:
        return "it is a database. Give another name"
    if head.startswith(_JOURNALS) or (database and _head(database) == _DATABASE):
        return "it is the journal of a database. Give another name"
    if is_stream(path):
        return None
    if not real.parent.is_dir():
        return f"there is no folder {real.parent if path.is_symlink() else path.parent}"
    with suppress(FileNotFoundError):
        mode = path.stat().st_mode
        if not stat.S_ISREG(mode):
            return "it is a folder" if stat.S_ISDIR(mode) else "it is not an ordinary file"
        # `access` lets an administrator write anything.
        if not mode & 0o222 or not os.access(path, os.W_OK):
            return "it is read-only. Give another name, or make it writable"
        if path.suffix and real.suffix and path.suffix.lower() != real.suffix.lower():
            return f"it is a link to {real}, a file of another kind. Give another name"
    return None if os.access(real.parent, os.W_OK) else "its folder is read-only"


def _head(path: Path) -> bytes:
    if not path.is_file():
        return b""
    with path.open("rb") as file:
        return file.read(len(_DATABASE))


def _descriptor(path: Path) -> int | None:
    """Standard output or error, if that is what `path` leads to."""
    for descriptor in (1, 2):
        with suppress(OSError):
            status = path.stat()
            # Windows gives consoles and pipes no number of their own.
            if status.st_ino and os.path.samestat(status, os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def _for_file(path: Path) -> Iterator[Path]:
    real = real_path(path)
    scratch = real.parent / f".{path.stem[:40]}.{os.urandom(4).hex()}{path.suffix[:20]}"
    # Nobody else may read the scratch file until it has the permissions of the older file.
    scratch.touch(0o600 if real.exists() else 0o666, exist_ok=False)
    try:
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        require_replaceable(path)
        if real.exists():
            _copy_permissions(real, scratch)
        scratch.replace(real)
    finally:
        with suppress(OSError):
            scratch.unlink()


def _copy_permissions(old: Path, new: Path) -> None:
    status = old.stat()
    if hasattr(os, "chown"):
        # Only an administrator can give a file away, but any member can keep its group.
        for owner, group in ((-1, status.st_gid), (status.st_uid, -1)):
            with suppress(OSError):
                os.chown(new, owner, group)
    # A drive without permissions, such as a USB stick, refuses this.
    with suppress(OSError):
        shutil.copystat(old, new)  # On Linux this includes the access list.
        os.utime(new)
        if new.stat().st_gid != status.st_gid:
            # Another group gets no more than everyone has.
            new.chmod(status.st_mode & 0o707 | (status.st_mode & 0o7) << 3)


@contextmanager
def _for_stream(path: Path) -> Iterator[Path]:
    from tempfile import TemporaryDirectory

    with TemporaryDirectory(prefix="fmea-") as folder:
        scratch = Path(folder, f"scratch{path.suffix}")
        yield scratch
        # To open /dev/stdout anew would empty a file that the shell appends to.
        descriptor = _descriptor(path)
        with (
            scratch.open("rb") as written,
            open(descriptor or path, "wb", closefd=descriptor is None) as stream,
        ):
            shutil.copyfileobj(written, stream)


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno == errno.EPIPE and _descriptor(path):
            raise  # Whoever read our output has seen enough.
        hint = " Is it open in another program?" if isinstance(error, PermissionError) else ""
        raise InputError(f"Cannot write {path}: {error.strerror or error}.{hint}") from error
