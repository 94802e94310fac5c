"""A digest of a source file and of all the library code that it imports.

Neither Snakemake nor numba notices a change in imported code. Both are given this digest.
It does not follow names through a package, so every `__init__.py` below the top stays bare.
"""

import hashlib
import os
import re
from functools import cache
from pathlib import Path

_LIBRARY = Path(__file__).parents[1]
_IMPORT = re.compile(r"^ *from sisnet\b([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _read(source: str) -> tuple[str, list[str]]:
    """The text of a file, the library files that it imports, and a .toml file of its own name.

    Every job reads some dozens of files, so paths are plain text, which is quicker to join.
    """
    text = Path(source).read_text(encoding="utf-8")
    candidates: list[str] = []
    for module, names in _IMPORT.findall(text):
        home = str(_LIBRARY) + module.replace(".", os.sep)
        is_package = not os.access(f"{home}.py", os.F_OK)
        inside = (f"{home}{os.sep}{name}.py" for name in re.findall(r"\w+", names))
        candidates += inside if is_package else [f"{home}.py"]
    candidates.append(f"{source.removesuffix('.py')}.toml")
    return text, [path for path in candidates if path != source and os.access(path, os.F_OK)]


@cache
def fingerprint(source: Path) -> str:
    """Digest `source` with everything it reaches through `from sisnet... import`."""
    reached, waiting = {str(source)}, [str(source)]
    while waiting:
        new = set(_read(waiting.pop())[1]) - reached
        reached |= new
        waiting += new
    texts = sorted(_read(path)[0] for path in reached)
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]
