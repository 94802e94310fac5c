"""Compiled kernels on disk. A fault of the cache costs a compilation, and never the result."""

import hashlib
import inspect
import logging
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import numba
from llvmlite import binding as llvm
from platformdirs import user_cache_dir

from sisnet.runtime.fingerprint import fingerprint

_SETTINGS: Any = numba.config
_NOTED: set[Path] = set()


def cached_dispatcher(function: Callable[..., Any], options: dict[str, Any]) -> Any:
    """What `numba.njit(cache=True)` gives, but safe in a folder that many machines share."""
    root = Path(_SETTINGS.CACHE_DIR or user_cache_dir("sisnet"))
    # numba alone would serve a stale kernel after a change to a callee in another file.
    folder = root / fingerprint(Path(inspect.getfile(function))) / _target()
    try:
        with _caching_in(folder):
            dispatcher = numba.njit(cache=True, **options)(function)
        # Where numba cannot write, it turns to the source's own folder, which has no digest.
        if not Path(dispatcher.stats.cache_path).is_relative_to(folder):
            raise OSError(f"numba cannot use {folder}")
    except (OSError, RuntimeError) as error:
        _note(root, error)
        return numba.njit(**options)(function)
    # All from here on is private to numba. Where it has gone, the public cache stays.
    with suppress(AttributeError):
        dispatcher._cache = _ForgivingCache(dispatcher._cache, root)
    return dispatcher


@cache
def _target() -> str:
    """A name for the kind of processor, and the compiler.

    numba's index tells them apart too, but two that compile at once take the same data file.
    """
    try:
        features = llvm.get_host_cpu_features().flatten()
    except RuntimeError:
        features = "unknown"
    chosen = [getattr(_SETTINGS, name, None) for name in ("CPU_NAME", "CPU_FEATURES", "ENABLE_AVX")]
    details = [llvm.get_process_triple(), features, *chosen, numba.__version__]
    return f"{llvm.get_host_cpu_name()}-{hashlib.sha256(repr(details).encode()).hexdigest()[:12]}"


@contextmanager
def _caching_in(folder: Path) -> Iterator[None]:
    folder.mkdir(parents=True, exist_ok=True)
    TemporaryFile(dir=folder).close()
    usual, _SETTINGS.CACHE_DIR = _SETTINGS.CACHE_DIR, str(folder)
    try:
        yield
    finally:
        _SETTINGS.CACHE_DIR = usual


def _note(root: Path, error: Exception) -> None:
    if root not in _NOTED:
        _NOTED.add(root)
        logging.getLogger("sisnet").warning(
            "note: cannot keep compiled code in %s (%s), so each start is slower; "
            "NUMBA_CACHE_DIR names another folder",
            root,
            getattr(error, "strerror", None) or error,
        )


class _ForgivingCache:
    """Stands before numba's cache of one kernel, to load quickly and to outlive its faults."""

    def __init__(self, cache: Any, root: Path) -> None:
        self._cache, self._root = cache, root
        self._load, self._save, self.flush = cache.load_overload, cache.save_overload, cache.flush

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, signature: Any, *context: Any) -> Any:
        for load in (self._load_quickly, self._load):
            with suppress(Exception):
                loaded = load(signature, *context)
                # Two signatures that are compiled at once can also take the same data file.
                if loaded is None or loaded.signature.args == getattr(signature, "args", signature):
                    return loaded
        # The files are damaged. With an empty index, numba compiles and replaces them.
        with suppress(Exception):
            self.flush()
        return None

    def _load_quickly(self, signature: Any, context: Any) -> Any:
        """Without first loading numba's compiler, which is half of a job's start."""
        from numba.core.runtime import rtsys

        rtsys.initialize(context)
        return self._cache._load_overload(signature, context)

    def save_overload(self, *compiled: Any) -> None:
        try:
            self._save(*compiled)
        except Exception as error:
            _note(self._root, error)
