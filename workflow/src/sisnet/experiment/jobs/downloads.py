"""Fetching a file whose checksum is known."""

import hashlib
import time
from http import HTTPStatus
from http.client import HTTPException, IncompleteRead
from pathlib import Path
from ssl import SSLEOFError
from urllib.error import HTTPError, URLError
from urllib.request import urlopen

from sisnet.runtime.errors import InputError
from sisnet.storage.atomic import replacing

_TIMEOUT_SECONDS = 60
# Far above any file that the workflow asks for.
_MAX_BYTES = 50_000_000
# The seconds before each further try, unless the server asks for more.
_PAUSES = (1, 2, 4)
_LONGEST_PAUSE = 60
_PASSING_STATUSES = {
    HTTPStatus.REQUEST_TIMEOUT,
    HTTPStatus.TOO_MANY_REQUESTS,
    HTTPStatus.INTERNAL_SERVER_ERROR,
    HTTPStatus.BAD_GATEWAY,
    HTTPStatus.SERVICE_UNAVAILABLE,
    HTTPStatus.GATEWAY_TIMEOUT,
}


def download(address: str, path: str | Path, sha256: str) -> None:
    """Save what is at an address, but only if it has this checksum. Passing faults are retried."""
    for tries, pause in enumerate([*_PAUSES, None], start=1):
        try:
            content = _fetch(address, sha256)
            break
        except (OSError, HTTPException) as error:
            if pause is None or not _may_pass(error):
                raise InputError(
                    f"cannot download {address}{f' in {tries} tries' if tries > 1 else ''}: "
                    f"{error}. Fetch the file yourself and name its folder in real_networks.folder"
                ) from error
            time.sleep(max(pause, _pause_asked(error)))
    with replacing(path) as scratch:
        scratch.write_bytes(content)


def _fetch(address: str, sha256: str) -> bytes:
    with urlopen(address, timeout=_TIMEOUT_SECONDS) as response:
        try:
            content: bytes = response.read(_MAX_BYTES + 1)
        except IncompleteRead as error:
            raise ConnectionError("the connection was cut") from error
        length, chunked = (response.headers[key] for key in ("Content-Length", "Transfer-Encoding"))
    if len(content) > _MAX_BYTES:
        raise InputError(f"{address} holds more than {_MAX_BYTES:,} bytes; nothing was saved")
    found = hashlib.sha256(content).hexdigest()
    if found == sha256:
        return content
    wrong = f"has the checksum {found}, not {sha256}"
    if length and length.isdecimal() and len(content) < int(length):
        raise ConnectionError(f"the connection was cut after {len(content)} of {length} bytes")
    if not (length or chunked):
        # With no length stated, a cut looks like the end of the file.
        raise ConnectionError(f"the connection was cut, or else the file {wrong}")
    raise InputError(f"{address} {wrong}; nothing was saved")


def _may_pass(error: Exception) -> bool:
    if isinstance(error, HTTPError):
        return error.code in _PASSING_STATUSES
    cause = error.reason if isinstance(error, URLError) else error
    return isinstance(cause, ConnectionError | TimeoutError | SSLEOFError)


def _pause_asked(error: Exception) -> int:
    asked = error.headers.get("Retry-After", "") if isinstance(error, HTTPError) else ""
    return min(int(asked), _LONGEST_PAUSE) if asked.isdecimal() else 0
