"""Compiled functions that are only ever inlined into others.

numba gives each function an entry from Python, optimises it and makes its machine code, and does
all that again in every caller. Here that is left to the kernel, which saves a third.
"""

from collections.abc import Callable
from functools import cached_property, update_wrapper
from typing import Any

import numba
from numba.core.codegen import JITCodeLibrary
from numba.core.compiler import Compiler

# Leaving out the machine code uses names that are private to numba, and was tested up to here.
_NEWEST_TESTED = (0, 68)


class Inlined:
    """Compiled code takes it for its numba function. A call from Python compiles it apart."""

    def __init__(self, function: Callable[..., Any], options: dict[str, Any]) -> None:
        update_wrapper(self, function)
        self.py_func, self._options = function, options

    def __call__(self, *arguments: Any) -> Any:
        return self._for_python(*arguments)

    @property
    def _numba_type_(self) -> Any:
        return numba.typeof(self._for_callers)

    @cached_property
    def _for_callers(self) -> Any:
        return numba.njit(**for_inlining(self._options))(self.py_func)

    @cached_property
    def _for_python(self) -> Any:
        return numba.njit(**self._options)(self.py_func)


def for_inlining(options: dict[str, Any]) -> dict[str, Any]:
    """numba's options for a function that Python never calls."""
    is_tested = numba.version_info.short <= _NEWEST_TESTED
    shortcut = {"pipeline_class": _WithoutMachineCode} if is_tested else {}
    return options | shortcut | {"no_cpython_wrapper": True}


class _Unloaded:
    """numba's generator of code, for code that has no address."""

    def __init__(self, generator: Any) -> None:
        self._generator = generator

    def __getattr__(self, name: str) -> Any:
        return getattr(self._generator, name)

    def set_env(self, *_: Any) -> None:
        pass


class _Library(JITCodeLibrary):
    @property
    def codegen(self) -> Any:
        return _Unloaded(self._codegen)

    def get_pointer_to_function(self, _: str) -> int:
        return 0

    def _optimize_final_module(self) -> None:
        pass

    def _finalize_final_module(self) -> None:
        self._finalized = True


class _WithoutMachineCode(Compiler):
    def __init__(self, typing: Any, target: Any, _: Any, *rest: Any) -> None:
        super().__init__(typing, target, _Library(target.codegen(), "inlined"), *rest)
