"""The one way that files are written: whole or not at all, and several of them all or none.

Each file is first written as a hidden *draft* beside its target, and then takes the target's place in one step.
"""

import gzip
import os
import shutil
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from pathlib import Path

from sumo_busband.errors import BusbandError, InputError

GZIP_LEVEL = 6
"""The default of the gzip program. Python's own, 9, takes far longer for little gain."""
LONGEST_DRAFT_STEM = 40
"""Characters of the target's name that a draft's name keeps, so that it is never too long for the file system."""

_drafts: ContextVar[dict[Path, Path] | None] = ContextVar("drafts", default=None)
"""Within a `together` block, the draft of each target."""


def check_writable(path: str | Path, inputs: Iterable[str | Path] = ()) -> None:
    """Refuses a path that cannot be written, or that is one of `inputs` under any name. Leaves nothing behind."""
    path = Path(path)
    try:
        if _is_device(path):
            return
        if path.is_dir():
            raise InputError(f"{path}: is a folder; name a file to write")
        if any(_is_same(path, Path(source)) for source in inputs):
            raise InputError(f"{path}: is also an input, and would be overwritten; choose another output path")
        if not path.resolve().parent.is_dir():
            raise InputError(f"{path}: the folder {path.parent} does not exist; create it or choose another path")
        if path.exists() and not os.access(path, os.W_OK):
            raise InputError(f"{path}: is read-only; choose another output path")
        probe = _draft_of(path.resolve())
        probe.touch(exist_ok=False)
        probe.unlink()
    except OSError as error:
        raise InputError(f"{path}: cannot be written ({error.strerror}); choose another output path") from None


def check_outputs(outputs: Iterable[Path], inputs: Iterable[Path | None]) -> None:
    """Refuses an output that cannot be written, is an input, or is named twice. None stands for no file."""
    read = [path for path in inputs if path]
    taken = set()
    for path in outputs:
        check_writable(path, read)
        if path.resolve() in taken:
            raise InputError(f"{path}: is named for two outputs; give each its own file")
        taken.add(path.resolve())


def write_file(path: str | Path, content: bytes | str) -> None:
    """Writes a file whole or not at all: text as UTF-8, and gzipped if the name ends in .gz."""
    path = Path(path)
    data = content.encode() if isinstance(content, str) else content
    if path.suffix == ".gz":
        data = gzip.compress(data, compresslevel=GZIP_LEVEL, mtime=0)  # no date, so that a run repeats
    check_writable(path)
    with together() as drafts, _reporting(path):
        if _is_device(path):
            path.write_bytes(data)
            return
        target = path.resolve()
        draft = drafts.setdefault(target, _draft_of(target))
        with draft.open("wb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            shutil.copymode(target, draft)


def as_written(path: Path) -> Path:
    """Where to read what `write_file` was given for this path, also while that is held back."""
    drafts = _drafts.get()
    if drafts is None:
        return path
    return drafts.get(path.resolve(), path)


@contextmanager
def together() -> Iterator[dict[Path, Path]]:
    """Holds back every `write_file` of the block until its end, and drops them all if it fails. Blocks may nest."""
    drafts = _drafts.get()
    if drafts is not None:
        yield drafts
        return
    drafts = {}
    token = _drafts.set(drafts)
    try:
        yield drafts
        for target, draft in drafts.items():
            with _reporting(target):
                draft.replace(target)
    finally:
        _drafts.reset(token)
        for draft in drafts.values():
            draft.unlink(missing_ok=True)


@contextmanager
def _reporting(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise BusbandError(f"{path}: could not be written ({error.strerror}), and is as it was before") from None


def _draft_of(target: Path) -> Path:
    unique = os.urandom(4).hex()
    return target.with_name(f".{target.name[:LONGEST_DRAFT_STEM]}.{unique}.part")


def _is_device(path: Path) -> bool:
    """A terminal, a pipe or the null device can be written to, but not replaced."""
    return path.exists() and not path.is_file() and not path.is_dir()


def _is_same(one: Path, other: Path) -> bool:
    if one.exists() and other.exists():
        return one.samefile(other)
    return one.resolve() == other.resolve()
