"""A short row of numbers that compiled code adds and scales at once, in vector registers.

numba's compiler does not find that by itself in a loop of only nine turns.
"""

import operator
from typing import Any

from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic, models, overload, register_model

_FLAGS = ("contract", "nsz")
_INLINED: Any = {"forceinline": True, "_nrt": False}


class Lanes(types.Type):
    def __init__(self, count: int) -> None:
        self.count = count
        super().__init__(f"Lanes({count})")


@register_model(Lanes)
class _Model(models.PrimitiveModel):
    def __init__(self, manager: Any, kind: Lanes) -> None:
        super().__init__(manager, kind, ir.VectorType(ir.DoubleType(), kind.count))


def _row_pointer(context: Any, builder: Any, kind: Any, matrix: Any, lanes: Any, row: int) -> Any:
    data = context.make_array(kind)(context, builder, matrix).data
    return builder.bitcast(
        builder.gep(data, [ir.IntType(64)(row * lanes.count)]), lanes.as_pointer()
    )


def _rows_of(_: Any, matrix: Any, like: Any) -> Any:
    """The rows of a contiguous square matrix, whose size is that of the tuple `like`."""
    rows = types.UniTuple(Lanes(len(like)), len(like))

    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        lanes = context.get_value_type(rows.dtype)
        pointers = (
            _row_pointer(context, builder, matrix, arguments[0], lanes, row)
            for row in range(len(rows))
        )
        return context.make_tuple(builder, rows, [builder.load(one, align=8) for one in pointers])

    return (rows(matrix, like), build) if matrix.layout == "C" else None


def _put_rows(_: Any, matrix: Any, rows: Any) -> Any:
    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        lanes = context.get_value_type(rows.dtype)
        for row in range(len(rows)):
            pointer = _row_pointer(context, builder, matrix, arguments[0], lanes, row)
            builder.store(builder.extract_value(arguments[1], row), pointer, align=8)

    return (types.none(matrix, rows), build) if matrix.layout == "C" else None


def _transposed(_: Any, rows: Any) -> Any:
    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        places, columns = [*map(ir.IntType(32), range(len(rows)))], []
        for column in places:
            lanes = context.get_value_type(rows.dtype)(ir.Undefined)
            for row, place in enumerate(places):
                number = builder.extract_element(builder.extract_value(arguments[0], row), column)
                lanes = builder.insert_element(lanes, number, place)
            columns.append(lanes)
        return context.make_tuple(builder, rows, columns)

    return rows(rows), build


def _fourth_roots(_: Any, numbers: Any) -> Any:
    """Of a tuple of floats, all at once."""

    def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
        kind, places = ir.VectorType(ir.DoubleType(), len(numbers)), range(len(numbers))
        root = cgutils.get_or_insert_function(
            builder.module, ir.FunctionType(kind, [kind]), f"llvm.sqrt.v{len(numbers)}f64"
        )
        lanes = kind(ir.Undefined)
        for place in places:
            number = builder.extract_value(arguments[0], place)
            lanes = builder.insert_element(lanes, number, ir.IntType(32)(place))
        lanes = builder.call(root, [builder.call(root, [lanes])])
        roots = [builder.extract_element(lanes, ir.IntType(32)(place)) for place in places]
        return context.make_tuple(builder, numbers, roots)

    return numbers(numbers), build


def _define(function: Any, instruction: str) -> None:
    """The operator for two rows, or for a number and then a row."""

    def typed(_: Any, left: Any, right: Any) -> Any:
        def build(context: Any, builder: Any, _: Any, arguments: Any) -> Any:
            first, second = arguments
            if left != right:
                number, first = context.cast(builder, first, left, types.float64), second
                for place in map(ir.IntType(32), range(right.count)):
                    first = builder.insert_element(first, number, place)
            return getattr(builder, instruction)(first, second, flags=_FLAGS)

        return right(left, right), build

    compiled: Any = intrinsic(typed)

    @overload(function, jit_options=_INLINED, strict=False)
    def choose(left: Any, right: Any) -> Any:
        return (lambda left, right: compiled(left, right)) if isinstance(right, Lanes) else None


_define(operator.add, "fadd")
_define(operator.sub, "fsub")
_define(operator.mul, "fmul")
fourth_roots: Any = intrinsic(_fourth_roots)
rows_of: Any = intrinsic(_rows_of)
put_rows: Any = intrinsic(_put_rows)
transposed: Any = intrinsic(_transposed)
