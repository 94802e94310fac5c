"""Compiled kernels on disk. A fault of the cache costs a compilation, and never the result."""

import hashlib
import inspect
import logging
import time
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager, suppress
from functools import cache
from pathlib import Path
from tempfile import TemporaryFile
from typing import Any

import numba
from llvmlite import binding as llvm
from numba.core.compiler import CompileResult
from platformdirs import user_cache_dir

from sisnet.runtime.fingerprint import fingerprint

_SETTINGS: Any = numba.config
_NOTED: set[Path] = set()
_LOG = logging.getLogger("sisnet")
_MOST_SECONDS_WAITED = 60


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
        dispatcher._cache = _ForgivingCache(
            dispatcher._cache, root, folder / f"{function.__name__}.lock"
        )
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
        _LOG.warning(
            "note: cannot keep compiled code in %s (%s), so each start is slower; "
            "NUMBA_CACHE_DIR names another folder",
            root,
            getattr(error, "strerror", None) or error,
        )


class _ForgivingCache:
    """Stands before numba's cache of one kernel, to load quickly and to outlive its faults."""

    def __init__(self, cache: Any, root: Path, lock: Path) -> None:
        self._cache, self._root, self._lock, self._turn = cache, root, lock, ExitStack()
        self._load, self._save, self.flush = cache.load_overload, cache.save_overload, cache.flush

    def __getattr__(self, name: str) -> Any:
        return getattr(self._cache, name)

    def load_overload(self, signature: Any, *context: Any) -> Any:
        """None makes numba compile. Where another process is at it, its result is waited for."""
        if (loaded := self._try_loading(signature, *context)) is not None:
            return loaded
        _LOG.info(
            "note: compiling for this computer; that takes some seconds, and only the first time"
        )
        self._turn.close()
        self._turn.enter_context(_alone(self._lock))
        if (loaded := self._try_loading(signature, *context)) is not None:
            self._turn.close()
        return loaded

    def _try_loading(self, signature: Any, *context: Any) -> Any:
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

    def save_overload(self, signature: Any, compiled: Any) -> None:
        try:
            with self._turn:
                self._save(signature, _Lean(*compiled))
        except Exception as error:
            _note(self._root, error)


class _Lean(CompileResult):
    def _find_referenced_environments(self) -> list[Any]:
        """Loading one imports its module, and so scipy.linalg, though most hold nothing."""
        return [one for one in super()._find_referenced_environments() if one.consts]


@contextmanager
def _alone(lock: Path) -> Iterator[None]:
    """As the only process that holds this lock, unless that cannot be had in good time."""
    with ExitStack() as stack:
        with suppress(ImportError, OSError):
            import fcntl

            file = stack.enter_context(lock.open("a"))
            for _ in range(10 * _MOST_SECONDS_WAITED):
                with suppress(BlockingIOError):
                    fcntl.flock(file, fcntl.LOCK_EX | fcntl.LOCK_NB)
                    break
                time.sleep(0.1)
        yield
