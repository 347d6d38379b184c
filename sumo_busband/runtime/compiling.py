"""Numba's settings for the inner loops. None of them allocates, which spares it counting references to arrays."""

import hashlib
import re
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from numba import njit
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.extending import register_jitable

P = ParamSpec("P")
R = TypeVar("R")

_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """A loop that Python calls. It frees the GIL, and is kept on disk where some folder can be written to.

    Numba alone would renew it only when its own file changes, so its stamp is that of all the code that it may call.
    """
    kernel = njit(nogil=True, **_OPTIONS)(function)
    with suppress(RuntimeError):
        kept = FunctionCache(function)
        kept._cache_file = IndexDataCacheFile(kept.cache_path, kept._impl.filename_base, _stamp(function.__module__))
        kernel._cache = kept
    return cast(Callable[P, R], kernel)


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A function that only compiled code calls."""
    return cast(Callable[P, R], njit(no_cpython_wrapper=True, **_OPTIONS)(function))


def also_compiled(*functions: Callable[..., object]) -> None:
    """Let compiled code call these plain functions."""
    for function in functions:
        register_jitable(**_OPTIONS)(function)


@cache
def _stamp(module: str) -> str:
    """A digest of the module's source, and of those of its own package that it imports from, however indirectly."""
    digest, names = hashlib.sha256(), [module]
    for name in names:
        source = Path(sys.modules[name].__file__ or "").read_text(encoding="utf-8")
        digest.update(source.encode())
        imports = re.findall(rf"(?m)^from ({module.partition('.')[0]}\.[\w.]+) import", source)
        names += [other for other in dict.fromkeys(imports) if other not in names]
    return digest.hexdigest()
