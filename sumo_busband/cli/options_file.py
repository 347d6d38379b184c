"""A command's options in SUMO's XML style: one `<option value="..."/>` each, in sections under one root."""

from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from lxml import etree

from sumo_busband.errors import InputError
from sumo_busband.files.output import write_file
from sumo_busband.sumo import xml

ROOT = "busbandConfiguration"


class Setting(NamedTuple):
    name: str
    value: str
    place: str


def is_scenario(path: Path) -> bool:
    """Whether the file configures sumo or netedit, and not this program."""
    root = xml.root_tag(path)
    named_so = root != ROOT and any(suffix in (".sumocfg", ".netecfg") for suffix in path.suffixes)
    return named_so or root in ("sumoConfiguration", "neteditConfiguration")


def read_options(path: Path) -> Iterator[Setting]:
    """Each option in whatever section, with its `value`, its `v` or its text."""
    root = xml.document(path)
    if not str(root.tag).lower().endswith("configuration"):
        raise InputError(f"{path}: holds <{root.tag}>, not a configuration; -c takes a file of --save-configuration")
    for element in root.iterdescendants("*"):
        value = element.get("value", element.get("v", (element.text or "").strip()))
        if value:
            yield Setting(str(element.tag), value, xml.place(element))
        elif element.attrib and not {"value", "v"} & set(element.keys()):
            raise xml.fault(element, 'has no value; write value="..."')


def to_switch(text: str) -> bool:
    """Raises ValueError for what SUMO reads as neither true nor false."""
    if not xml.is_switch(text):
        raise ValueError(f"'{text}' is neither true nor false")
    return xml.is_true(text)


def write_options(path: Path, sections: Mapping[str, Mapping[str, str]]) -> None:
    root = etree.Element(ROOT)
    for title, options in sections.items():
        if options:
            etree.SubElement(root, title).extend(etree.Element(name, value=value) for name, value in options.items())
    write_file(path, xml.serialize(root))
