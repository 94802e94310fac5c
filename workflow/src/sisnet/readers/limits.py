"""How much the readers take. docs/inputs.md states the same figures."""

from sisnet.runtime.errors import InputError

MB = 1_000_000
# Sizes hold for a file as it is, and again once it is unpacked.
COUNT_BYTES = 100 * MB
STATE_BYTES = 500 * MB
NETWORK_BYTES = 1000 * MB
WORKBOOK_BYTES = 200 * MB
LINE_BYTES = 50 * MB

COUNT_ROWS = 1_000_000
# Of a table of counts or a sheet, which are held whole.
TABLE_CELLS = 10_000_000
STATE_ROWS = 5_000_000
STATE_NODES = 100_000
STATE_CELLS = 250_000_000
NODES = 5_000_000
LINKS = 50_000_000


def check_limit(source: str, what: str, found: float, limit: int, advice: str = "") -> None:
    """Refuse more of something than the limit."""
    if found > limit:
        raise InputError(f"{source}: too many {what}; the limit is {limit:,}{advice}")


def check_size(source: str, size: int, limit: int, state: str = "") -> None:
    """Refuse a file of more bytes than the limit."""
    if size > limit:
        raise InputError(f"{source}: the file is too large{state}; the limit is {limit // MB} MB")
