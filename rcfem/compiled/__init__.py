"""How kernels are compiled. `store` keeps them on disk, under the name that `digest` gives.

All use of numba's internals is in this folder.
"""

import logging
from collections.abc import Callable
from typing import TypeVar, cast

import numba
import numpy as np
from llvmlite.ir import IRBuilder, Value
from numba.core import cgutils, event, types
from numba.core.base import BaseContext
from numba.core.typing import Signature
from numba.extending import intrinsic

from rcfem.arrays import Floats
from rcfem.compiled.store import keep_on_disk

_Function = TypeVar("_Function", bound=Callable[..., object])
# A plain True or False would have the function that is given it compiled anew for that value.
Flag = bool | np.bool_
_Builder = Callable[..., Value]
_Size = int | tuple[int, ...]

# Kernels allocate nothing, so they need no reference counts. Sums may be fused but not reordered.
_OPTIONS = {
    "error_model": "numpy",
    "fastmath": {"contract"},
    "no_cfunc_wrapper": True,
    "_nrt": False,
}
OPERATOR_OPTIONS = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": True}


class _Announcer(event.Listener):
    """Logs once that compilation has begun. The command line shows it."""

    told = False

    def on_start(self, started: event.Event) -> None:
        if not self.told and started.data["dispatcher"].py_func.__module__.startswith("rcfem."):
            self.told = True
            logging.getLogger("rcfem").info(
                "Compiling what has not been used before. This can take half a minute, and is kept."
            )

    def on_end(self, ended: event.Event) -> None:
        pass


_ANNOUNCER = _Announcer()
event.register("numba:compile", _ANNOUNCER)


def has_compiled() -> bool:
    """Whether this process has needed a kernel that was not on disk."""
    return _ANNOUNCER.told


def kernel(function: _Function) -> _Function:
    """Compile a function that Python calls, on its first call, and keep it on disk."""
    compiled = numba.njit(**_OPTIONS)(function)
    keep_on_disk(compiled, function)
    return cast(_Function, compiled)


def inner(function: _Function) -> _Function:
    """Compile a function that only kernels call.

    Numba would take `forceinline` from its first caller. Which sums are fused, and so the last
    digit of a result, would then depend on what a process happened to compile first.
    """
    options = _OPTIONS | {"no_cpython_wrapper": True, "forceinline": False}
    return cast(_Function, numba.njit(**options)(function))


def inlined(function: _Function) -> _Function:
    """The same for a function in a hot loop, which is written out at each call."""
    return cast(_Function, numba.njit(**OPERATOR_OPTIONS)(function))


def _on_stack(_: object, rows: types.Type, columns: types.Type) -> tuple[Signature, _Builder]:
    kind = types.Array(types.float64, 2, "C")
    height, width = (
        size.count if isinstance(size, types.BaseTuple) else size.literal_value
        for size in (rows, columns)
    )

    def build(context: BaseContext, builder: IRBuilder, *_: object) -> Value:
        *shape, row, item = (
            context.get_constant(types.intp, n) for n in (height, width, 8 * width, 8)
        )
        data = cgutils.alloca_once(builder, context.get_data_type(types.float64), height * width)
        array = context.make_array(kind)(context, builder)
        context.populate_array(
            array, data=data, shape=shape, strides=[row, item], itemsize=item, meminfo=None
        )
        cgutils.memset(builder, data, context.get_constant(types.intp, 8 * height * width), 0)
        return array._getvalue()

    return kind(rows, columns), build


# In a kernel, `zeros(rows, columns)` is a small matrix on the stack. The compiler must know each
# size, so it is a constant, or a tuple of that length.
zeros: Callable[[_Size, _Size], Floats] = intrinsic(prefer_literal=True)(_on_stack)
