"""Compile a loop that works only in the arrays that it is given."""

from functools import partial

from epflib.models.compiling import compiled

# Without numba's reference counting such a loop compiles sooner, and taking a row of an array costs nothing.
kernel = partial(compiled, error_model="numpy", no_cfunc_wrapper=True, _nrt=False)
