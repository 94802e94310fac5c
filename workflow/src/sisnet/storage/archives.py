"""Arrays on disk: npz files that say what they hold, and in which version of the format."""

import zipfile
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np

from sisnet.runtime.errors import InputError
from sisnet.storage.atomic import replacing

FORMAT_VERSION = 1
# The kinds that have moved on. An atlas may hold a family from version 2 on, and holds all of the
# model's error from version 3 on. A fit doubts what it was told from version 2 on.
_VERSIONS = {"atlas": 3, "fit": 2}


def write_arrays(path: str | Path, kind: str, arrays: Mapping[str, Any]) -> None:
    """Store named arrays as a file of this kind."""
    with replacing(path) as scratch, scratch.open("wb") as file:
        version = _VERSIONS.get(kind, FORMAT_VERSION)
        np.savez_compressed(file, format=kind, format_version=version, **arrays)


def read_arrays(path: str | Path, kind: str, *, without: str | None = None) -> dict[str, Any]:
    """The arrays of a file from `write_arrays`, which must be of this kind.

    Those whose names begin with `without` are not unpacked.
    """
    try:
        with Path(path).open("rb") as file:
            stored = np.load(file, allow_pickle=False)
            names = (name for name in stored.files if not (without and name.startswith(without)))
            arrays = {name: stored[name] for name in names}
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror or error}") from error
    except (ValueError, EOFError, AttributeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path}: not a sisnet {kind} file, or a damaged one") from error
    if str(arrays.pop("format", None)) != kind:
        raise InputError(f"{path}: not a sisnet {kind} file")
    version, newest = int(arrays.pop("format_version")), _VERSIONS.get(kind, FORMAT_VERSION)
    if version > newest:
        raise InputError(
            f"{path}: written in format version {version}, and this sisnet reads up to "
            f"{newest}; upgrade sisnet"
        )
    return arrays
