"""A TOML file's tables, read key by key, so that every fault is named with its line."""

import re
import tomllib
import unicodedata
import warnings
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any, NamedTuple

from sumo_busband.errors import BusbandWarning, InputError, nearest
from sumo_busband.options.values import ValueKind
from sumo_busband.runtime.files.text import read_text

_HEADER = re.compile(r"""\s*\[+\s*["']?([^]"']*?)["']?\s*]""")
_KEY = re.compile(r"""\s*["']?([^="'#]+?)["']?\s*=""")
_TYPOGRAPHY = str.maketrans("\u201c\u201d\u201e\u2018\u2019\u2212", '"""\'\'-', "\ufeff\u200b\x1a")


class Key(NamedTuple):
    """A key's kind of value and its default. One that is `paired` takes a value for each of two, or one for both."""

    kind: ValueKind
    default: Any = None
    paired: bool = False


class TomlTable:
    """One table. A key that it leaves out has its `inherited` value, or else its default."""

    def __init__(
        self,
        path: Path,
        given: Mapping[str, Any],
        keys: Mapping[str, Key],
        lines: Mapping[str, int],
        title: str = "",
        inherited: Mapping[str, Any] | None = None,
    ) -> None:
        self._path, self._lines, self._title, self.given = path, lines, title, given
        defaults = {name: (key.default,) * 2 if key.paired else key.default for name, key in keys.items()}
        self._values = defaults | dict(inherited or {})
        for name, value in given.items():
            if name not in keys:
                raise self.fault(name, f"there is no such key; {nearest(name.lower(), keys)}")
            try:
                self._values[name] = _checked(keys[name], value)
            except ValueError as error:
                raise self.fault(name, str(error)) from None
            except OverflowError:
                raise self.fault(name, "is too large a number; check it") from None

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def place(self, name: str = "") -> str:
        line = self._lines.get(name) or self._lines.get("")
        return ": ".join(filter(None, (f"{self._path}:{line}" if line else str(self._path), self._title, name)))

    def fault(self, name: str, message: str) -> InputError:
        return InputError(f"{self.place(name)}: {message}")


def _checked(key: Key, value: Any) -> Any:
    def one(value: Any) -> Any:
        return key.kind.check(key.kind.parse(value.strip()) if isinstance(value, str) else value)

    if not key.paired:
        return one(value)
    if isinstance(value, list) and len(value) != 2:
        raise ValueError(f"must hold one value, or a pair in brackets, not a list of {len(value)}")
    return tuple(map(one, value if isinstance(value, list) else [value] * 2))


class TomlFile:
    """The file's `content`, and the lines on which its keys stand."""

    def __init__(self, path: Path) -> None:
        self.path = path
        text = unicodedata.normalize("NFC", _text(path))
        try:
            self.content = tomllib.loads(text)
        except (ValueError, RecursionError):
            text = re.sub(r"[^\S\n]", " ", text.translate(_TYPOGRAPHY))  # what word processors and web pages put in
            self.content = self._parsed(text)
        self._sections = list(_sections(text))

    def _parsed(self, text: str) -> dict[str, Any]:
        try:
            return tomllib.loads(text)
        except RecursionError:
            raise InputError(f"{self.path}: its brackets are nested too deeply; a pair needs one level") from None
        except ValueError as error:
            cause, _, where = str(error).partition(" (at line ")
            line = int(where.partition(",")[0]) if where else text.rstrip().count("\n") + 1
            written = text.split("\n")[line - 1].strip()[:60]
            raise InputError(
                f"{self.path}:{line}: '{written}' is not valid TOML ({cause}); write key = value, each key once, with "
                "text in quotes, numbers as 12.5 and a pair as [1300, 1100]"
            ) from None

    def lines(self, header: str, index: int = 0) -> Mapping[str, int]:
        """The line of each key under the `index`th such header, and under "" that of the header."""
        found = [lines for name, lines in self._sections if name == header]
        headers = {name: lines[""] for name, lines in reversed(self._sections) if name and not header}
        return headers | (found[index] if index < len(found) else {})


def _text(path: Path) -> str:
    """TOML is UTF-8, but older editors on Windows save in the system's code page."""
    try:
        return read_text(path)
    except InputError as error:
        if "is not UTF-8 text" not in str(error):
            raise
    warnings.warn(f"{path}: is not UTF-8, and is read as Windows-1252; check its names", BusbandWarning, stacklevel=2)
    return path.read_text(encoding="cp1252", errors="replace")


def _sections(text: str) -> Iterator[tuple[str, dict[str, int]]]:
    name = ""
    lines: dict[str, int] = {}
    for number, line in enumerate(text.split("\n"), 1):
        if header := _HEADER.match(line):
            yield name, lines
            name, lines = header[1], {"": number}
        elif key := _KEY.match(line):
            lines.setdefault(key[1], number)
    yield name, lines
