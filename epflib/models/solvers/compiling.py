"""Compile a model's inner loop with numba."""

from collections.abc import Callable
from functools import partial
from typing import Any, TypeVar, cast

from numba import njit

Function = TypeVar("Function", bound=Callable[..., Any])


def compiled(**options: Any) -> Callable[[Function], Function]:
    """`numba.njit`, with the machine code kept on disk wherever a folder can be written."""

    def decorate(function: Function) -> Function:
        try:
            return cast(Function, njit(cache=True, **options)(function))
        except RuntimeError:  # neither the package nor the home folder is writable: compile in each process
            return cast(Function, njit(**options)(function))

    return decorate


# For a loop that works only in the arrays that it is given. Without numba's reference counting it compiles sooner,
# and taking a row of an array costs nothing.
compiled_loop = partial(compiled, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)
# The same for one that only compiled code calls.
inner_loop = partial(compiled_loop, no_cpython_wrapper=True)
