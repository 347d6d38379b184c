"""XML elements from Python values."""

from collections.abc import Iterable
from pathlib import Path

from lxml import etree

from sumo_busband.runtime.files.output import write_file
from sumo_busband.sumo.xml import Element


def element(tag: str, *children: Element, **attributes: object) -> Element:
    """An attribute that is None is left out. A trailing underscore is dropped from a name, as in `from_`."""
    texts = {name.rstrip("_"): _text(value) for name, value in attributes.items() if value is not None}
    made = etree.Element(tag, texts)
    made.extend(children)
    return made


def _text(value: object) -> str:
    return f"{value:.8g}" if isinstance(value, float) else str(value)


def write_xml(path: Path, root: str, children: Iterable[Element]) -> Path:
    tree = element(root, *children)
    etree.indent(tree, "    ")
    write_file(path, etree.tostring(tree, encoding="UTF-8", xml_declaration=True) + b"\n")
    return path
