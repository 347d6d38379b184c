"""A TOML file's tables, read key by key, so that every fault is named with its line."""

import codecs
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

LONGEST_QUOTE = 60
"""Characters of a faulty line that a message repeats."""
TOP = ""
"""The header of the keys that stand above all tables."""
WHOLE_TABLE = ""
"""In place of a key's name, this stands for the table itself, whose line is that of its header."""

_HEADER = re.compile(r"""\s*\[+\s*["']?([^]"']*?)["']?\s*]""")
_KEY = re.compile(r"""\s*["']?([^="'#]+?)["']?\s*=""")
_TYPOGRAPHY = {
    "\N{LEFT DOUBLE QUOTATION MARK}": '"',
    "\N{RIGHT DOUBLE QUOTATION MARK}": '"',
    "\N{DOUBLE LOW-9 QUOTATION MARK}": '"',
    "\N{LEFT SINGLE QUOTATION MARK}": "'",
    "\N{RIGHT SINGLE QUOTATION MARK}": "'",
    "\N{MINUS SIGN}": "-",
    "\N{ZERO WIDTH NO-BREAK SPACE}": "",
    "\N{ZERO WIDTH SPACE}": "",
    "\N{SUBSTITUTE}": "",
}
"""What word processors and web pages put into a text, and what was typed."""


class Key(NamedTuple):
    """A key's kind of value and its default. One that is `paired` takes a value for each of two, or one for both."""

    kind: ValueKind
    default: Any = None
    paired: bool = False

    @property
    def unstated(self) -> Any:
        """Its value where nothing gives one."""
        return (self.default, self.default) if self.paired else self.default

    def checked(self, value: Any) -> Any:
        """The value in its usual form. Raises ValueError with the cause and the way out."""
        if not self.paired:
            return self._checked_one(value)
        if not isinstance(value, list):
            value = [value, value]
        if len(value) != 2:
            raise ValueError(f"must hold one value, or a pair in brackets, not a list of {len(value)}")
        return tuple(self._checked_one(each) for each in value)

    def _checked_one(self, value: Any) -> Any:
        if isinstance(value, str):
            value = self.kind.parse(value.strip())
        return self.kind.check(value)


class TomlTable:
    """One table, with the values `given` in the file. A key that it leaves out is `inherited`, or has its default.

    `lines` says where its keys stand, and `title` is what messages call it.
    """

    def __init__(
        self,
        path: Path,
        given: Mapping[str, Any],
        keys: Mapping[str, Key],
        lines: Mapping[str, int],
        title: str = "",
        inherited: Mapping[str, Any] | None = None,
    ) -> None:
        self.given = given
        self._path = path
        self._lines = lines
        self._title = title
        self._values = {name: key.unstated for name, key in keys.items()}
        self._values.update(inherited or {})
        for name, value in given.items():
            if name not in keys:
                raise self.fault(name, f"there is no such key; {nearest(name.lower(), keys)}")
            try:
                self._values[name] = keys[name].checked(value)
            except ValueError as error:
                raise self.fault(name, str(error)) from None
            except OverflowError:
                raise self.fault(name, "is too large a number; check it") from None

    def __getitem__(self, name: str) -> Any:
        return self._values[name]

    def gives_pair(self, name: str) -> bool:
        """Whether the table itself gives this key two values, not one for both."""
        return isinstance(self.given.get(name), list)

    def place(self, name: str = WHOLE_TABLE) -> str:
        """How a message about this key begins, as in "street.toml:12: signal 'A': green"."""
        line = self._lines.get(name) or self._lines.get(WHOLE_TABLE)
        file = f"{self._path}:{line}" if line else str(self._path)
        return ": ".join(part for part in (file, self._title, name) if part)

    def fault(self, name: str, message: str) -> InputError:
        return InputError(f"{self.place(name)}: {message}")


class _Section(NamedTuple):
    """The text under one header, with the line of each of its keys."""

    header: str
    lines: dict[str, int]


class TomlFile:
    """The file's `content`, and the lines on which its keys stand."""

    def __init__(self, path: Path) -> None:
        self.path = path
        text = unicodedata.normalize("NFC", _text(path))
        try:
            self.content = tomllib.loads(text)
        except (ValueError, RecursionError):
            text = _as_typed(text)
            self.content = self._parsed(text)
        self._sections = list(_sections(text))

    def _parsed(self, text: str) -> dict[str, Any]:
        try:
            return tomllib.loads(text)
        except RecursionError:
            raise InputError(f"{self.path}: its brackets are nested too deeply; a pair needs one level") from None
        except ValueError as error:
            cause, _, where = str(error).partition(" (at line ")  # tomllib tells the line only in its message
            last_line = text.rstrip().count("\n") + 1
            line = int(where.partition(",")[0]) if where else last_line
            written = text.split("\n")[line - 1].strip()[:LONGEST_QUOTE]
            raise InputError(
                f"{self.path}:{line}: '{written}' is not valid TOML ({cause}); write key = value, each key once, with "
                "text in quotes, numbers as 12.5 and a pair as [1300, 1100]"
            ) from None

    def lines(self, header: str, index: int = 0) -> Mapping[str, int]:
        """The line of each key under the `index`th such header. At the `TOP`, the headers count as keys too."""
        lines: dict[str, int] = {}
        if header == TOP:
            for section in self._sections:
                if section.header != TOP:
                    lines.setdefault(section.header, section.lines[WHOLE_TABLE])
        matching = [section for section in self._sections if section.header == header]
        if index < len(matching):
            lines.update(matching[index].lines)
        return lines


def _text(path: Path) -> str:
    """TOML is UTF-8, but older editors on Windows save in the system's code page."""
    try:
        return read_text(path)
    except InputError as error:
        cause = error.__context__
        is_not_utf8 = isinstance(cause, UnicodeDecodeError) and cause.encoding == "utf-8"
        if not is_not_utf8 or _has_utf8_mark(path):
            raise
    warnings.warn(f"{path}: is not UTF-8, and is read as Windows-1252; check its names", BusbandWarning, stacklevel=2)
    return path.read_text(encoding="cp1252", errors="replace")


def _has_utf8_mark(path: Path) -> bool:
    """A file that says it is UTF-8, and is not, is damaged and in no code page."""
    with path.open("rb") as file:
        return file.read(len(codecs.BOM_UTF8)) == codecs.BOM_UTF8


def _as_typed(text: str) -> str:
    """With plain quotes, minus signs and spaces in place of a word processor's."""
    text = text.translate(str.maketrans(_TYPOGRAPHY))
    return re.sub(r"[^\S\n]", " ", text)


def _sections(text: str) -> Iterator[_Section]:
    section = _Section(TOP, lines={})
    for number, line in enumerate(text.split("\n"), start=1):
        if header := _HEADER.match(line):
            yield section
            section = _Section(header[1], lines={WHOLE_TABLE: number})
        elif key := _KEY.match(line):
            section.lines.setdefault(key[1], number)
    yield section
