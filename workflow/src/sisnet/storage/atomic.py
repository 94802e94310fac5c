"""Files that appear whole or not at all."""

import gzip
import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from sisnet.runtime.errors import InputError

# A table is never written under a name that promises one of these.
NOT_WRITTEN = (
    ".xlsx", ".xls", ".xlsm", ".ods", ".json", ".jsonl", ".parquet", ".feather", ".arrow", ".h5",
    ".nc", ".rds", ".pkl", ".npz", ".npy", ".zip", ".bz2", ".xz", ".zst", ".docx", ".pdf",
)  # fmt: skip


def is_read_only(path: Path) -> bool:
    """Replacing a file needs no right to write it, so that must be asked apart."""
    return path.is_file() and not (path.stat().st_mode & 0o222 and os.access(path, os.W_OK))


def format_of(path: str | Path | None) -> str:
    """The suffix in lower case, before any .gz."""
    return Path(str(path).lower().removesuffix(".gz")).suffix


@contextmanager
def replacing(path: str | Path, *, is_text: bool = False) -> Iterator[Path]:
    """Yield a scratch path with the same suffix, which becomes `path` when the block succeeds.

    It has the permissions of the file that it replaces, and text is packed if the name ends in .gz.
    """
    given = Path(path)
    if given.is_dir() or is_read_only(given):
        cause = "a folder" if given.is_dir() else "read-only"
        raise InputError(f"{path}: cannot write here, it is {cause}")
    if given.exists() and not given.is_file():
        yield given  # A pipe or a device such as /dev/stdout cannot be replaced.
        return
    target = given.resolve()
    scratch = target.with_name(f".{os.getpid()}.partial.{target.stem[:100]}{given.suffix}")
    try:
        scratch.touch(0o600 if target.exists() else 0o666)
    except OSError as error:
        raise InputError(f"{path}: cannot write here: {error.strerror}") from error
    try:
        yield scratch
        if is_text and given.suffix.lower() == ".gz":
            scratch.write_bytes(gzip.compress(scratch.read_bytes(), mtime=0))
        if target.exists():
            shutil.copymode(target, scratch)
        scratch.replace(target)
    finally:
        scratch.unlink(missing_ok=True)


def write_text(path: str | Path, text: str) -> None:
    """Write UTF-8 text, whole or not at all."""
    with replacing(path, is_text=True) as scratch:
        scratch.write_text(text, encoding="utf-8", newline="")
