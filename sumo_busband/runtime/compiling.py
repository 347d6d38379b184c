"""Numba's settings for the inner loops. None of them allocates, which spares it counting references to arrays."""

import atexit
import hashlib
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from numba import njit
from numba.core.caching import FunctionCache, IndexDataCacheFile
from numba.extending import register_jitable

from sumo_busband.runtime.progress import COMPILING, Progress, silent

P = ParamSpec("P")
R = TypeVar("R")

_OPTIONS: dict[str, Any] = {"_nrt": False, "no_cfunc_wrapper": True, "error_model": "numpy"}
HELPER = "import gc, sys; gc.disable(); sys.path[:] = sys.argv[1:]; import {0}; {0}.{1}()"
_ANY_ORDER = {"reassoc", "contract", "arcp", "nsz"}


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
    """A function that compiled code calls. Python can call it too, as it is written."""
    return cast(Callable[P, R], register_jitable(**_OPTIONS)(function))


def also_inlined(*functions: Callable[..., object]) -> None:
    """For the functions of a module that must not load Numba."""
    for function in functions:
        inlined(function)


def vectorised(function: Callable[P, R]) -> Callable[P, R]:
    """The same, for a loop that may add and multiply in any order, and so take several seconds of a cycle at once."""
    return cast(Callable[P, R], register_jitable(fastmath=_ANY_ORDER, **_OPTIONS)(function))


def merged(function: Callable[P, R]) -> Callable[P, R]:
    """A function that is compiled as part of its one caller. Otherwise all that it calls would be compiled again."""
    return cast(Callable[P, R], njit(inline="always", **_OPTIONS)(function))


class Loader:
    """Gets a kernel ready by calling `use`, a function of a module that needs no arguments.

    The first time after installing, another process compiles it from `start` on, while this one does other work.
    """

    def __init__(self, kernel: Any, use: Callable[[], None]) -> None:
        self._kernel, self._use = kernel, use
        self._helper: subprocess.Popen[bytes] | None = None
        self.was_compiled = False
        """Whether the last `load` had to wait for the compiler."""

    def start(self) -> None:
        if not self._is_missing():
            self.load()
        elif self._helper is None and isinstance(self._kernel._cache, FunctionCache):
            code, quiet = HELPER.format(self._use.__module__, self._use.__name__), subprocess.DEVNULL
            with suppress(OSError):
                self._helper = subprocess.Popen(
                    [sys.executable, "-c", code, *sys.path], stdin=quiet, stdout=quiet, stderr=quiet
                )
                atexit.register(self._helper.wait)
                atexit.register(self._helper.kill)

    def load(self, progress: Progress = silent) -> None:
        self.was_compiled = self._is_missing()
        if self.was_compiled:
            progress(COMPILING, 0, 0)
        if self._helper:
            self._helper.wait()
        if not self._kernel.signatures:
            self._use()

    def _is_missing(self) -> bool:
        kept = self._kernel._cache
        return not self._kernel.signatures and not (isinstance(kept, FunctionCache) and kept._cache_file._load_index())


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
