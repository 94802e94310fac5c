"""Decorators that compile with numba.

A `kernel` is called from Python and cached on disk. A `helper` is called only by compiled code,
and is stored inside the kernels that call it.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.extending import overload, register_jitable

from sisnet.runtime.kernel_cache import cached_dispatcher

Function = TypeVar("Function", bound=Callable[..., Any])

# Fused multiply-adds and reordered sums let loops vectorise; infinities and NaN keep their meaning.
_OPTIONS: dict[str, Any] = {
    "nogil": True,
    "error_model": "numpy",
    "fastmath": {"contract", "reassoc", "nsz"},
    "no_cfunc_wrapper": True,
    # Else a caller holds a second copy of its callee, with sums in another order, and which copy
    # runs depends on whether the kernel was compiled or loaded.
    "forceinline": True,
}
_INNER_OPTIONS: dict[str, Any] = _OPTIONS | {"_nrt": False}


def helper(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, numba.njit(**_OPTIONS)(function))


def shared(function: Function) -> Function:
    """A formula that is plain numpy when Python calls it, and a helper in compiled code."""
    return cast(Function, register_jitable(**_OPTIONS)(function))


def inner_helper(function: Function) -> Function:
    """A helper for the innermost loops. It must make no array, as it counts no references."""
    return cast(Function, numba.njit(**_INNER_OPTIONS)(function))


def implements(interface: Callable[..., Any], kind: type) -> Callable[[Function], Function]:
    """Compiled calls of `interface` run this inner helper if their first argument is a `kind`."""

    def register(function: Function) -> Function:
        def choose(first: Any, *rest: Any) -> Function | None:
            return function if getattr(first, "instance_class", None) is kind else None

        overload(interface, jit_options=cast(Any, _INNER_OPTIONS), strict=False)(choose)
        return function

    return register


def kernel(function: Function) -> Function:
    """Compile a function on first use, and keep it in the user's cache folder."""
    if cast(Any, numba.config).DISABLE_JIT:
        return function
    return cast(Function, cached_dispatcher(function, _OPTIONS))
