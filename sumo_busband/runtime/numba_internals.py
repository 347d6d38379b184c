"""All that this package uses of Numba beyond its documented interface.

Any release of Numba may rename these things. Each function then does without: the kernels are compiled anew at every
start, or run more slowly, and give the same results.
"""

from collections.abc import Callable
from pkgutil import resolve_name
from typing import Any

_OPTIONS_FOR_SPEED = {"_nrt": False, "no_cfunc_wrapper": True}
"""Count no references to arrays, since no kernel allocates one; and compile no entry point for calls from C."""

_CHANGED = (ImportError, AttributeError, TypeError)
"""What is raised where Numba has moved a module, renamed something, or changed its arguments."""

_indexes: dict[Any, Any] = {}
"""For each kernel that is kept on disk, Numba's index of the files that hold it."""


def options_for_speed() -> dict[str, bool]:
    """Those of the undocumented options that this Numba knows. It would refuse to compile with any other."""
    try:
        known = resolve_name("numba.core.cpu:CPUTargetOptions")
    except _CHANGED:
        return {}
    return {name: value for name, value in _OPTIONS_FOR_SPEED.items() if hasattr(known, name)}


def keep_on_disk(kernel: Any, function: Callable[..., object], stamp: str) -> None:
    """Have Numba keep the `kernel` of a `function` on disk, and compile it again only when the `stamp` changes.

    Numba's own `cache=True` is no fallback. It watches only the kernel's own file, so after an update of any other
    file it would run the old code.
    """
    try:
        cache = resolve_name("numba.core.caching:FunctionCache")(function)
        make_index = resolve_name("numba.core.caching:IndexDataCacheFile")
        index = make_index(cache.cache_path, cache._impl.filename_base, stamp)
    except _CHANGED:
        return
    except RuntimeError:  # no folder can be written to
        return
    if hasattr(kernel, "_cache") and hasattr(cache, "_cache_file") and hasattr(index, "_load_index"):
        cache._cache_file = index
        kernel._cache = cache
        _indexes[kernel] = index


def is_kept(kernel: Any) -> bool:
    """Whether the kernel goes to disk when it is compiled, so that another process can use it."""
    return kernel in _indexes


def is_on_disk(kernel: Any) -> bool:
    """Whether the kernel's current code can be loaded without compiling it."""
    return is_kept(kernel) and bool(_indexes[kernel]._load_index())
