"""The one XML reader: it streams, follows `<include>`, fetches nothing, and names the place of every fault."""

import os
import re
from collections.abc import Callable, Collection, Iterator
from itertools import chain
from pathlib import Path
from typing import Any, TypeAlias, TypeVar, cast

from lxml import etree

from sumo_busband.errors import InputError
from sumo_busband.options.values import to_number, to_seconds
from sumo_busband.runtime.files.text import read_chunks

Element: TypeAlias = etree._Element
Default = TypeVar("Default")

MOST_INCLUDES = 10_000
DEEPEST_INCLUDE = 50
DECLARATION_REACH = 200
"""Characters from the start of a file within which its XML declaration is looked for."""
_PARSER_LIMITS = {
    "(?i)amplification|entity.*(depth|loop)": "its entities pass the limit of 5 times its size; write them out",
    "(?i)depth": "its elements are nested deeper than the limit of 256 levels; flatten them",
    "(?i)name too long": "a name is longer than the limit of 50,000 characters; shorten it",
    "(?i)huge|too (long|big|large)|limit exceeded": "an element or a text is larger than the limit of 10 MB; split it",
}
"""libxml2 tells its limits apart only in words. By a pattern in those, what we say instead."""


class _Parser(etree.XMLPullParser):
    """Knows its file, so that any element can say where it came from."""

    def __init__(self, path: Path, tags: tuple[str, ...] | None, keep_layout: bool = False) -> None:
        options: dict[str, Any] = {
            "resolve_entities": "internal",
            "no_network": True,
            "load_dtd": False,
            "remove_comments": not keep_layout,
            "remove_pis": not keep_layout,
            "encoding": "utf-8",
        }
        super().__init__(events=("start",), tag=tags, **options)
        self.path = path

    def started(self) -> Iterator[list[Element]]:
        """Parses the file piece by piece, and gives the wanted elements that each piece opened."""
        at_start = True
        try:
            for text in read_chunks(self.path):
                piece = _without_leading_space(text) if at_start else text
                if piece:
                    at_start = False
                    self.feed(piece.encode())
                    yield self._opened()
            if at_start:
                raise InputError(f"{self.path}: the file is empty; name a SUMO XML file")
            self.close()
            yield self._opened()
        except etree.XMLSyntaxError as error:
            raise InputError(f"{self.path}:{error.lineno or 1}: {_explained(error)}") from None

    def _opened(self) -> list[Element]:
        return [cast(Element, element) for _, element in self.read_events()]


def _without_leading_space(text: str) -> str:
    """The parser allows nothing before an XML declaration. Other files keep their blank lines, and so their numbers."""
    if text.isspace() or "<?xml" in text[:DECLARATION_REACH]:
        return text.lstrip("\ufeff \t\r\n")
    return text


def _explained(error: etree.XMLSyntaxError) -> str:
    """The cause and the way out."""
    without_place = error.msg.rsplit(", line ", 1)[0]
    cause = without_place.strip().splitlines()[0]
    for pattern, explanation in _PARSER_LIMITS.items():
        if re.search(pattern, cause):
            return explanation
    cure = "entities are never read from outside the file" if re.search("[Ee]ntity", cause) else "mend the file"
    return f"not well-formed XML ({cause}); {cure}"


def root_tag(path: Path) -> str:
    """The name of the file's outermost element, without reading far."""
    return etree.QName(_peek(path)).localname


def elements(path: Path, tags: Collection[str], included: list[Path] | None = None) -> Iterator[Element]:
    """The outermost elements with one of `tags`, each whole, in file order. Memory stays small for any file size.

    The files that `<include>` brings in are read in its place, and appended to `included`.
    """
    if included is None:
        included = []
    return _stream(path, tags, included, open_files=())


def document(path: Path, *, with_includes: bool = False) -> Element:
    """The root of a whole file with its comments and layout. `with_includes` puts included files in their place."""
    parser = _Parser(path, tags=(_peek(path).tag,), keep_layout=True)
    opened = list(chain.from_iterable(parser.started()))
    root = _without_namespace(opened[0])
    if with_includes:
        _expand(root, included=[], open_files=(path.resolve(),))
    return root


def parse(text: str | bytes) -> Element:
    """An element from the text that `etree.tostring` made of it."""
    return etree.fromstring(text, etree.XMLParser(resolve_entities=False, remove_blank_text=True))


def serialize(root: Element, *, indent: bool = True) -> bytes:
    """A whole UTF-8 file, with the comments before and after its root."""
    if indent:
        etree.indent(root, space="    ")
    nodes = [*reversed(list(root.itersiblings(preceding=True))), root, *root.itersiblings()]
    parts = (etree.tostring(node, encoding="utf-8", xml_declaration=False, with_tail=False) for node in nodes)
    return b"\n".join([b'<?xml version="1.0" encoding="UTF-8"?>', *parts, b""])


def file_of(element: Element) -> Path:
    return cast(_Parser, element.getroottree().parser).path


def place(element: Element) -> str:
    """The element's file and line, as a message begins."""
    return f"{file_of(element)}:{element.sourceline}"


def fault(element: Element, message: str) -> InputError:
    """An error at the element's place, which names the element and goes on with `message`."""
    name = element.get("id")
    subject = element.tag if name is None else f"{element.tag} {name!r}"
    return InputError(f"{place(element)}: {subject} {message}")


def required(element: Element, name: str) -> str:
    value = element.get(name)
    if not value:
        raise fault(element, f"has no '{name}'; add that attribute")
    return value


def params(element: Element) -> dict[str, Element]:
    """The element's own `<param>`s by their keys. Of two with one key the later counts, as in SUMO."""
    return {param.get("key", ""): param for param in element.iterchildren("param")}


def number(element: Element, name: str, default: Default) -> float | Default:
    """A finite numeric attribute, or `default` where it is absent."""
    return _attribute(element, name, default, to_number, "a number; write one such as 12.5")


def time(element: Element, name: str, default: Default) -> float | Default:
    """A time attribute in seconds, or `default` where it is absent."""
    return _attribute(element, name, default, to_seconds, "a time; write seconds or H:MM:SS")


def _attribute(
    element: Element, name: str, default: Default, read: Callable[[str], float], kind: str
) -> float | Default:
    text = element.get(name)
    if text is None:
        return default
    try:
        return read(text)
    except ValueError:
        raise fault(element, f'has {name}="{text}", which is not {kind}') from None


def _peek(path: Path) -> Element:
    """The root as far as the file's first piece gives it. Refuses references that SUMO's own parser might follow."""
    root = next(opened[0] for opened in _Parser(path, tags=None).started() if opened)
    if outside := _outside_reference(root):
        raise InputError(
            f"{path}: its DOCTYPE refers to '{outside}', and nothing is read from outside the file that way; "
            "remove the DOCTYPE, or use <include href=...>"
        )
    return root


def _outside_reference(root: Element) -> str | None:
    """The first address that the file's DOCTYPE, or an entity in it, refers to."""
    info: Any = root.getroottree().docinfo
    addresses = [info.system_url]
    if info.internalDTD is not None:
        addresses += [entity.system_url for entity in info.internalDTD.iterentities()]
    return next((address for address in addresses if address), None)


def _without_namespace(element: Element) -> Element:
    """SUMO ignores a default namespace."""
    if str(element.tag).startswith("{"):
        for inner in element.iter("{*}*"):
            inner.tag = etree.QName(inner).localname
    return element


def _follow(
    include: Element, tags: Collection[str] | None, included: list[Path], open_files: tuple[Path, ...]
) -> Iterator[Element]:
    """The elements of the file that an `<include>` names. `open_files` are those that led to it."""
    target = file_of(include).parent / required(include, "href")
    if not os.path.isfile(target):  # noqa: PTH113 - unlike Path.is_file, it never raises
        raise fault(include, f"names '{include.get('href')}', which is no file here (nothing is fetched); check it")
    if target.resolve() in open_files:
        raise fault(include, f"leads back to {target}, which is still being read; break the cycle")
    if len(included) >= MOST_INCLUDES or len(open_files) > DEEPEST_INCLUDE:
        raise fault(include, f"passes the limit of {MOST_INCLUDES} files, {DEEPEST_INCLUDE} deep; join some")
    included.append(target)
    return _stream(target, tags, included, open_files)


def _expand(element: Element, included: list[Path], open_files: tuple[Path, ...]) -> None:
    """Replaces each `<include>` inside the element by what it brings in."""
    for include in list(element.iter("include")):
        parent = cast(Element, include.getparent())
        at = parent.index(include)
        parent[at : at + 1] = list(_follow(include, None, included, open_files))


def _stream(
    path: Path, tags: Collection[str] | None, included: list[Path], open_files: tuple[Path, ...]
) -> Iterator[Element]:
    """Without `tags`, gives the root's children, or a root that has none.

    After each piece of the file, all children but the last are complete. They are given out and then dropped.
    """
    open_files = (*open_files, path.resolve())
    root = None
    has_includes = False
    has_namespace = False

    def select(children: list[Element]) -> Iterator[Element]:
        for child in children:
            if has_namespace:
                _without_namespace(child)
            if child.tag == "include":
                yield from _follow(child, tags, included, open_files)
            elif tags is None or child.tag in tags:
                if has_includes:
                    _expand(child, included, open_files)
                yield child
            elif len(child):
                yield from select(list(child))

    for opened in _Parser(path, tags=(_peek(path).tag, "{*}include")).started():
        if root is None and opened:
            root = opened.pop(0)
            has_namespace = root.tag.startswith("{")
        if opened:
            has_includes = True
        if root is not None and root.tag not in (tags or ()):
            finished = list(root)[:-1]
            yield from select(finished)
            while finished:
                root.remove(finished.pop())
    if root is None:
        return
    if root.tag in (tags or ()) or len(root) == 0:
        yield from select([root])
    else:
        yield from select(list(root))
