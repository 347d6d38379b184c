"""Puts route and additional files in an order that SUMO can load, where no configuration gives one."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import TRAFFIC_TAGS

_DEFINING_TAGS = {
    "vType": "type",
    "vTypeDistribution": "type",
    "route": "route",
    "routeDistribution": "route",
    "WAUT": "WAUT",
    "busStop": "stop",
    "trainStop": "stop",
    "parkingArea": "stop",
}
"""The elements that others can refer to, and the kind of thing that each defines."""

_REFERRING_ATTRIBUTES = {
    "type": "type",
    "vTypes": "type",
    "route": "route",
    "routes": "route",
    "wautID": "WAUT",
    "busStop": "stop",
    "trainStop": "stop",
    "parkingArea": "stop",
    "startProg": "program",
    "to": "program",
}
"""The attributes that refer to something, and its kind. A `refId` refers to a thing of its own element's kind."""

_OUTER_TAGS = {*_DEFINING_TAGS, *TRAFFIC_TAGS, "tlLogic", "wautJunction"}


class _Thing(NamedTuple):
    kind: str
    id: str


class _Contents(NamedTuple):
    """What a file `defines`, and what it `needs` from other files."""

    defines: set[_Thing]
    needs: set[_Thing]


def in_loading_order(files: Sequence[Path]) -> list[Path]:
    """A file comes after the first one that defines a type, route, stop or program which it uses.

    Otherwise, and where files need each other, the given order holds.
    """
    if len(files) < 2:
        return list(files)
    contents = {path: _contents(path) for path in files}
    defined_in: dict[_Thing, Path] = {}
    for path in files:
        for thing in contents[path].defines:
            defined_in.setdefault(thing, path)
    comes_after = {path: {defined_in[thing] for thing in contents[path].needs & defined_in.keys()} for path in files}

    ordered: list[Path] = []
    while waiting := [path for path in files if path not in ordered]:
        ready = [path for path in waiting if comes_after[path].issubset(ordered)]
        ordered.append(ready[0] if ready else waiting[0])
    return ordered


def _contents(path: Path) -> _Contents:
    defined: set[_Thing] = set()
    used: set[_Thing] = set()
    for outer in xml.elements(path, _OUTER_TAGS):
        for element in outer.iter("*"):
            kind = _DEFINING_TAGS.get(str(element.tag), "")
            if element.tag == "tlLogic":
                program = _Thing("program", element.get("programID", ""))
                if element.find("phase") is not None:
                    defined.add(program)
                else:
                    used.add(program)  # it only shifts that program, or gives it parameters
            elif kind and (name := element.get("id")):
                defined.add(_Thing(kind, name))
            used.update(_references(element, kind))
    return _Contents(defines=defined, needs=used - defined)


def _references(element: xml.Element, own_kind: str) -> Iterator[_Thing]:
    for attribute, kind in _REFERRING_ATTRIBUTES.items():
        for name in element.get(attribute, "").split():
            yield _Thing(kind, name)
    for name in element.get("refId", "").split():
        yield _Thing(own_kind, name)
