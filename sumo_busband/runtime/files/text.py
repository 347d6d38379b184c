"""Turns any input file into text: unpacks gzip and decodes it the way the file itself says."""

import codecs
import gzip
import re
import zlib
from collections.abc import Iterator
from itertools import chain
from pathlib import Path

from sumo_busband.errors import InputError

MEGABYTE = 1024**2
GIGABYTE = 1024**3

LARGEST_FILE = 4 * GIGABYTE
"""Bytes that one file may unpack to."""
LARGEST_RATIO = 200
"""How many times its own size a file may unpack to, once past `ALWAYS_UNPACKED` bytes. SUMO's files reach about 20."""
ALWAYS_UNPACKED = 32 * MEGABYTE
"""Bytes that any file may unpack to, however small it is."""

_CHUNK = 64 * 1024
"""Bytes that are read at a time."""
_GZIP_MARK = b"\x1f\x8b"
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF8, "utf-8-sig"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]*?encoding\s*=\s*["']([^"']+)["']""")


def read_text(path: Path) -> str:
    """The whole of a small file, with "\\n" for every kind of line end."""
    return "".join(read_chunks(path)).replace("\r\n", "\n").replace("\r", "\n")


def read_chunks(path: Path) -> Iterator[str]:
    """The file's text, piece by piece. A byte-order mark decides the encoding, then an XML declaration, then UTF-8."""
    chunks = _unpack(path)
    head = next(chunks, b"")
    encoding = _encoding(path, head)
    decoder = codecs.getincrementaldecoder(encoding)()
    line = 1
    for chunk in chain([head], chunks, [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            line += error.object.count(b"\n", 0, error.start)
            raise InputError(
                f"{path}:{line}: byte 0x{error.object[error.start]:02X} is not {encoding.upper()} text; "
                "save the file as UTF-8"
            ) from None
        line += text.count("\n")
        yield text


def _encoding(path: Path, head: bytes) -> str:
    """The encoding of a file that starts with these bytes."""
    for mark, encoding in _BYTE_ORDER_MARKS:
        if head.startswith(mark):
            return encoding
    if len(head) > 1:  # in UTF-16 without a mark, one of the first character's two bytes is zero
        if head[0] != 0 and head[1] == 0:
            return "utf-16-le"
        if head[0] == 0 and head[1] != 0:
            return "utf-16-be"
    declared = _DECLARATION.match(head)
    if declared is None:
        return "utf-8"
    name = declared[1].decode("ascii", "replace")
    try:
        is_single_byte = "<".encode(name) == b"<"
    except (LookupError, ValueError):
        raise InputError(f"{path}:1: the encoding '{name}' is unknown; save the file as UTF-8") from None
    if not is_single_byte:  # yet the declaration was: an editor converted the file and kept it
        return "utf-8"
    return name


def _unpack(path: Path) -> Iterator[bytes]:
    """The file's bytes, piece by piece, and unpacked if they are gzip whatever its name."""
    try:
        limit = min(LARGEST_FILE, max(ALWAYS_UNPACKED, LARGEST_RATIO * path.stat().st_size))
        with path.open("rb") as file:
            is_packed = file.peek(len(_GZIP_MARK)).startswith(_GZIP_MARK)
            stream = gzip.GzipFile(fileobj=file) if is_packed else file
            size = 0
            while chunk := stream.read(_CHUNK):
                size += len(chunk)
                if size > limit:
                    raise InputError(
                        f"{path}: unpacks to more than {limit // MEGABYTE} MB (the limits are "
                        f"{LARGEST_FILE // GIGABYTE} GB a file and {LARGEST_RATIO} times its packed size); "
                        "if it is sound, unpack or split it"
                    )
                yield chunk
    except FileNotFoundError:
        raise InputError(f"{path}: there is no such file; check the path") from None
    except (EOFError, zlib.error, gzip.BadGzipFile):
        raise InputError(f"{path}: the gzip data is damaged or cut short; pack or copy the file again") from None
    except OSError as error:
        cause = "it is a folder; name a file in it" if path.is_dir() else error.strerror
        raise InputError(f"{path}: cannot be read: {cause}") from None
