"""Numba's settings for the inner loops. None of them allocates, which spares it counting references to arrays.

Numba renews a cached loop only when that loop's own file changes. After editing a function that it calls from another
file, delete the `__pycache__` folder.
"""

from collections.abc import Callable
from typing import ParamSpec, TypeVar, cast

from numba import njit

P = ParamSpec("P")
R = TypeVar("R")


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """A loop that Python calls. It frees the GIL."""
    options = njit(cache=True, nogil=True, _nrt=False, no_cfunc_wrapper=True, error_model="numpy")
    return cast(Callable[P, R], options(function))


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A function that only compiled code calls."""
    options = njit(_nrt=False, no_cpython_wrapper=True, no_cfunc_wrapper=True, error_model="numpy")
    return cast(Callable[P, R], options(function))
