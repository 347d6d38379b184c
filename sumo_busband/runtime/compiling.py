"""The decorators that have Numba compile the inner loops, called *kernels*. No kernel may allocate an array."""

import atexit
import hashlib
import re
import subprocess
import sys
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, ParamSpec, TypeVar, cast

from numba import njit
from numba.extending import register_jitable

from sumo_busband.runtime.numba_internals import is_kept, is_on_disk, keep_on_disk, options_for_speed
from sumo_busband.runtime.progress import COMPILING, Progress, silent

P = ParamSpec("P")
R = TypeVar("R")

_OPTIONS: dict[str, Any] = {"error_model": "numpy", **options_for_speed()}
"""Under NumPy's error model a division by zero gives infinity, which spares a check before each division."""
_ANY_ORDER = {"reassoc", "contract", "arcp", "nsz"}
"""LLVM's flags that let it regroup sums and products. Infinities keep their meaning."""
_HELPER_PROGRAM = "import gc, sys; gc.disable(); sys.path[:] = sys.argv[1:]; import {module}; {module}.{function}()"
"""Calls one function, with this process's import path as its arguments. Collecting garbage would only slow it."""


def compiled(function: Callable[P, R]) -> Callable[P, R]:
    """A kernel that Python calls. Other threads run meanwhile.

    It is kept on disk where some folder can be written to, until any of the code that it may call changes.
    """
    kernel = njit(nogil=True, **_OPTIONS)(function)
    keep_on_disk(kernel, function, _stamp(function.__module__))
    return cast(Callable[P, R], kernel)


def inlined(function: Callable[P, R]) -> Callable[P, R]:
    """A function that compiled code calls. Python can call it too, as it is written."""
    return cast(Callable[P, R], register_jitable(**_OPTIONS)(function))


def also_inlined(*functions: Callable[..., object]) -> None:
    """Makes `inlined` the functions of a module that must not load Numba itself."""
    for function in functions:
        inlined(function)


def vectorised(function: Callable[P, R]) -> Callable[P, R]:
    """Like `inlined`, for a loop that may add and multiply in any order, and so take several numbers at once."""
    return cast(Callable[P, R], register_jitable(fastmath=_ANY_ORDER, **_OPTIONS)(function))


def merged(function: Callable[P, R]) -> Callable[P, R]:
    """A function that is compiled as part of its one caller. Otherwise all that it calls would be compiled again."""
    return cast(Callable[P, R], njit(inline="always", **_OPTIONS)(function))


class Loader:
    """Gets a kernel ready by calling `use`, a function of a module that needs no arguments.

    The first time after installing, another process compiles it from `start` on, while this one does other work.
    """

    def __init__(self, kernel: Any, use: Callable[[], None]) -> None:
        self._kernel = kernel
        self._use = use
        self._helper: subprocess.Popen[bytes] | None = None
        self.was_compiled = False
        """Whether the last `load` had to wait for the compiler."""

    def start(self) -> None:
        """Load the kernel if that is quick, and else begin to compile it in the background."""
        if not self._needs_compiling():
            self.load()
        elif self._helper is None and is_kept(self._kernel):
            self._helper = _call_in_background(self._use)

    def load(self, progress: Progress = silent) -> None:
        """Return once the kernel is ready."""
        self.was_compiled = self._needs_compiling()
        if self.was_compiled:
            progress(COMPILING, 0, 0)
        if self._helper is not None:
            self._helper.wait()
        if not self._is_loaded():
            self._use()

    def _is_loaded(self) -> bool:
        return bool(self._kernel.signatures)

    def _needs_compiling(self) -> bool:
        return not self._is_loaded() and not is_on_disk(self._kernel)


def _call_in_background(function: Callable[[], None]) -> subprocess.Popen[bytes] | None:
    """A process that calls the function, and is ended when this one exits. None if none can be started."""
    program = _HELPER_PROGRAM.format(module=function.__module__, function=function.__name__)
    command = [sys.executable, "-c", program, *sys.path]
    try:
        helper = subprocess.Popen(
            command, stdin=subprocess.DEVNULL, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
        )
    except OSError:
        return None
    atexit.register(helper.wait)
    atexit.register(helper.kill)  # the last to be registered runs first
    return helper


@cache
def _stamp(module: str) -> str:
    """A digest of the module's source, and of those of its own package that it imports from, however indirectly."""
    package = module.partition(".")[0]
    own_import = re.compile(rf"^from ({package}\.[\w.]+) import", re.MULTILINE)
    digest = hashlib.sha256()
    modules = [module]
    for name in modules:  # the list grows while it is read
        source = Path(sys.modules[name].__file__ or "").read_text(encoding="utf-8")
        digest.update(source.encode())
        for imported in own_import.findall(source):
            if imported not in modules:
                modules.append(imported)
    return digest.hexdigest()
