"""A digest of a source file and of all the library code that it imports.

Neither Snakemake nor numba notices a change in imported code. Both are given this digest.
It does not follow names through a package, so every `__init__.py` below the top stays bare.
"""

import hashlib
import re
from functools import cache
from pathlib import Path

_LIBRARY = Path(__file__).parents[1]
_IMPORT = re.compile(r"^\s*from sisnet\b([\w.]*) import (\([^)]*\)|.*)", re.MULTILINE)


@cache
def _read(source: Path) -> tuple[str, list[Path]]:
    """The text of a file, the library files that it imports, and a .toml file of its own name."""
    text = source.read_text(encoding="utf-8")
    candidates = []
    for module, names in _IMPORT.findall(text):
        home = _LIBRARY.joinpath(*module.split("."))
        candidates += [home / f"{name}.py" for name in re.findall(r"\w+", names)]
        candidates += [home.with_suffix(".py")] if module else []
    candidates.append(source.with_suffix(".toml"))
    return text, [path for path in candidates if path.is_file()]


@cache
def fingerprint(source: Path) -> str:
    """Digest `source` with everything it reaches through `from sisnet... import`."""
    reached, waiting = {source}, [source]
    while waiting:
        new = set(_read(waiting.pop())[1]) - reached
        reached |= new
        waiting += new
    texts = sorted(_read(path)[0] for path in reached)
    return hashlib.sha256("\0".join(texts).encode()).hexdigest()[:16]
