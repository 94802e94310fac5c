"""Decorators that compile with numba.

A `kernel` is called from Python and cached on disk. A `helper` is called only by compiled code,
and is stored inside the kernels that call it.
"""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba
from numba.core import cgutils
from numba.extending import intrinsic, overload, register_jitable

from sisnet.runtime.inlining import Inlined, for_inlining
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
_FINITE_OPTIONS: dict[str, Any] = _INNER_OPTIONS | {"fastmath": True}


def helper(function: Function) -> Function:
    """Compile a function that only other compiled functions call."""
    return cast(Function, Inlined(function, _OPTIONS))


def shared(function: Function) -> Function:
    """A formula that is plain numpy when Python calls it, and a helper in compiled code."""
    return cast(Function, register_jitable(**for_inlining(_OPTIONS))(function))


def inner_helper(function: Function) -> Function:
    """A helper for the innermost loops. It must make no array, as it counts no references."""
    return cast(Function, Inlined(function, _INNER_OPTIONS))


def finite_helper(function: Function) -> Function:
    """An inner helper whose numbers are all finite, so that products with 0 can be left out."""
    return cast(Function, Inlined(function, _FINITE_OPTIONS))


def _stack_matrix(_: Any, rows: Any) -> Any:
    """Room for a square matrix like a tuple of `rows`. It lasts until the calling helper ends."""
    from numba.np.arrayobj import populate_array

    size, kind = len(rows), numba.types.Array(numba.float64, 2, "C")

    def build(context: Any, builder: Any, *_: Any) -> Any:
        data = cgutils.alloca_once(builder, context.get_value_type(kind.dtype), size=size * size)
        matrix = context.make_array(kind)(context, builder)
        length, item, row = (context.get_constant(numba.intp, one) for one in (size, 8, 8 * size))
        populate_array(matrix, data, [length, length], [row, item], item, None)
        return matrix._getvalue()

    return kind(rows), build


stack_matrix: Any = intrinsic(_stack_matrix)


def implements(interface: Callable[..., Any], kind: type) -> Callable[[Function], Function]:
    """Compiled calls of `interface` run this inner helper if their first argument is a `kind`."""

    def register(function: Function) -> Function:
        def choose(first: Any, *rest: Any) -> Function | None:
            return function if getattr(first, "instance_class", None) is kind else None

        overload(interface, jit_options=cast(Any, for_inlining(_INNER_OPTIONS)), strict=False)(
            choose
        )
        return function

    return register


def kernel(function: Function) -> Function:
    """Compile a function on first use, and keep it in the user's cache folder."""
    if cast(Any, numba.config).DISABLE_JIT:
        return function
    return cast(Function, cached_dispatcher(function, _OPTIONS))
