"""Faults of the kernel cache. A fresh import of a small module stands for a new process."""

import errno
import importlib.util
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import numba
import pytest
from numba.core import caching

from sisnet.cli.console import telling_notes
from sisnet.runtime import inlining
from sisnet.runtime.compiled import helper

SOURCE = """
from sisnet.runtime.compiled import kernel

@kernel
def double(number):
    return 2 * number
"""

# numba works as before, but its cache's names are gone for all others.
WITHOUT_PRIVATE_NAMES = """
import sys, numba.core.ccallback
from numba.core import caching, dispatcher

def own(self):
    if not sys._getframe(1).f_globals["__name__"].startswith("numba"):
        raise AttributeError("_cache")
    return self.renamed

dispatcher.Dispatcher._cache = property(own, lambda self, value: setattr(self, "renamed", value))
del caching.FunctionCache
from doubling import double
assert double(1) == 2 and double.stats.cache_hits
"""


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setattr(numba.config, "CACHE_DIR", str(tmp_path / "cache"))
    return tmp_path / "cache"


@pytest.fixture
def start(tmp_path, cache, monkeypatch):
    """Import the kernel anew and call it; returns whether it was loaded, not compiled."""
    (source := tmp_path / "doubling.py").write_text(SOURCE)

    def call(number=21):
        spec = importlib.util.spec_from_file_location("doubling", source)
        module = importlib.util.module_from_spec(spec)
        monkeypatch.setitem(sys.modules, "doubling", module)
        spec.loader.exec_module(module)
        assert module.double(number) == 2 * number
        return not module.double.stats.cache_misses

    return call


def in_a_new_process(folder, code, **environment):
    environment = os.environ | {"NUMBA_CACHE_DIR": str(folder / "cache")} | environment
    subprocess.run([sys.executable, "-c", code], cwd=folder, env=environment, check=True)


@pytest.mark.parametrize("suffix", ["nbi", "nbc"])
@pytest.mark.parametrize("kept", [0, 0.5])
def test_a_truncated_file_is_replaced(start, cache, suffix, kept):
    start()
    (file,) = cache.rglob(f"*.{suffix}")
    os.truncate(file, int(kept * file.stat().st_size))
    assert [start(), start()] == [False, True]


def test_the_code_of_another_signature_is_never_run(start, cache):
    start(1), start(0.25)
    for_integers, for_floats = sorted(cache.rglob("*.nbc"))
    for_integers.replace(for_floats)
    assert [start(0.25), start(0.25)] == [False, True]


def test_a_full_quota_costs_one_note(start, cache, monkeypatch, caplog):
    def refuse(*_):
        raise OSError(errno.EDQUOT, "Disk quota exceeded")

    monkeypatch.setattr(os, "replace", refuse)
    assert [start(), start()] == [False, False]
    (note,) = caplog.messages
    assert f"{cache} (Disk quota exceeded)" in note
    assert not list(cache.rglob("*.nb*"))


@pytest.mark.parametrize("blocked", ["the cache", "numba's folder in it"])
def test_nothing_is_kept_beside_the_source(start, cache, tmp_path, caplog, blocked):
    folder = cache
    if blocked != "the cache":
        start()
        folder = next(cache.rglob("*.nbi")).parent
        for file in folder.iterdir():
            file.unlink()
        folder.rmdir()
    # A file in its place stops even root.
    folder.touch()
    assert [start(), start()] == [False, False]
    assert not list(tmp_path.rglob("*.nb?"))
    assert str(cache) in caplog.text


def test_each_kind_of_processor_has_its_own_files(start, cache, tmp_path):
    start()
    in_a_new_process(tmp_path, "import doubling; doubling.double(1)", NUMBA_CPU_NAME="generic")
    assert len({file.parent for file in cache.rglob("*.nbc")}) == 2


def test_a_kernel_is_loaded_without_the_compiler(start, tmp_path):
    start()
    code = "import doubling, sys; doubling.double(1); sys.exit('numba.np.linalg' in sys.modules)"
    in_a_new_process(tmp_path, code)


def test_a_kernel_loads_none_of_the_modules_that_it_was_compiled_from(tmp_path):
    source = SOURCE.replace("2 * number", "np.ones(2).sum() * number")
    (tmp_path / "doubling.py").write_text("import numpy as np" + source)
    code = "import doubling, sys; assert doubling.double(1) == 2; "
    in_a_new_process(tmp_path, code)
    in_a_new_process(tmp_path, code + "sys.exit('numba.np.arraymath' in sys.modules)")


def test_of_two_processes_one_compiles_and_the_other_loads(start, tmp_path):
    code = (
        "import doubling, os, time, glob; open(f'ready{os.getpid()}', 'w').close()\n"
        "while len(glob.glob('ready*')) < 2: time.sleep(0.01)\n"
        "doubling.double(1); print(len(doubling.double.stats.cache_misses), file=open('said', 'a'))"
    )
    with ThreadPoolExecutor(2) as pool:
        list(pool.map(in_a_new_process, [tmp_path] * 2, [code] * 2))
    assert sorted((tmp_path / "said").read_text().split()) == ["0", "1"]


def test_a_command_says_once_that_it_compiles(start, capsys):
    for lines in (1, 0):
        with telling_notes():
            start(1), start(0.5)
        assert capsys.readouterr().err.count("note: compiling") == lines


@pytest.mark.parametrize("newest_tested", [(0, 0), numba.version_info.short])
def test_a_helper_serves_compiled_code_and_python_on_any_numba(newest_tested, monkeypatch):
    monkeypatch.setattr(inlining, "_NEWEST_TESTED", min(newest_tested, inlining._NEWEST_TESTED))
    half = helper(lambda number: number / 2)
    assert numba.njit(lambda number: half(half(number)))(10) == half(5) == 2.5


def test_the_public_cache_serves_where_private_names_are_gone(start, tmp_path):
    start()
    in_a_new_process(tmp_path, WITHOUT_PRIVATE_NAMES)


def test_the_usual_loader_serves_where_the_quick_one_is_gone(start, monkeypatch):
    start()
    quick = caching.Cache._load_overload
    monkeypatch.delattr(caching.Cache, "_load_overload")
    monkeypatch.setattr(caching.Cache, "load_overload", quick)
    assert start()
