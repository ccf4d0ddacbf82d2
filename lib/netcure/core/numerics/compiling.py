"""What the compiled loops share."""

from collections.abc import Callable
from typing import Any

import numba
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic

#: The options of LLVM's prefetch: for reading, to stay in the nearest cache, and of data.
_FOR_READING = 0
_NEAREST_CACHE = 3
_DATA = 1


def compiled(function: Callable[..., Any], **options: Any) -> Any:
    """Compile on first use, to run beside other threads, and keep the result on disk."""
    try:
        return numba.njit(function, cache=True, nogil=True, **options)
    except RuntimeError:  # No folder for the cache can be written to.
        return numba.njit(function, nogil=True, **options)


@intrinsic
def prefetch(_: Any, array: Any, index: Any) -> Any:
    """Start loading ``array[index]`` into the cache. No result changes, whatever the index."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        view = context.make_array(array)(context, builder, arguments[0])
        item = cgutils.get_item_pointer(context, builder, array, view, arguments[1:])
        address = builder.bitcast(item, cgutils.voidptr_t)
        word = ir.IntType(32)
        kind = ir.FunctionType(ir.VoidType(), [address.type, word, word, word])
        function = builder.module.declare_intrinsic("llvm.prefetch", [address.type], kind)
        builder.call(function, [address, word(_FOR_READING), word(_NEAREST_CACHE), word(_DATA)])
        return context.get_dummy_value()

    return types.void(array, types.intp), generate
