"""A selection saved from netedit or sumo-gui: lines such as `junction:J1` and `edge:E2`."""

from collections.abc import Collection, Iterator
from pathlib import Path

from sumo_busband.errors import InputError, nearest
from sumo_busband.runtime.files.text import read_text
from sumo_busband.scenario.roads import Roads

LONGEST_QUOTE = 60
"""Characters of a faulty line that a message repeats."""


def selected_signals(path: Path, roads: Roads) -> set[str]:
    """The signals that are selected themselves, or by a junction of theirs, or by an edge or lane that touches one."""
    junctions = set()
    signals = set()
    for kind, name in _selected_objects(path, roads):
        if kind == "tlLogic":
            signals.add(name)
        elif kind == "junction":
            junctions.add(name)
        else:
            edge = name if kind == "edge" else roads.lanes[name].edge
            junctions |= {roads.edges[edge].start, roads.edges[edge].end}
    signals |= {signal for signal in roads.controlled if junctions.intersection(roads.junctions_of(signal))}
    if not signals:
        raise InputError(f"{path}: selects no signal; select signalised junctions, or the edges between them")
    return signals


def _selected_objects(path: Path, roads: Roads) -> Iterator[tuple[str, str]]:
    """The kind and id of each selected junction, edge, lane and signal. Anything else is passed over."""
    known: dict[str, Collection[str]] = {
        "junction": roads.junctions,
        "edge": roads.edges,
        "lane": roads.lanes,
        "tlLogic": roads.controlled,
    }
    for number, line in enumerate(read_text(path).split("\n"), start=1):
        kind, colon, name = (part.strip() for part in line.partition(":"))
        if kind and not colon:
            raise InputError(
                f"{path}:{number}: '{kind[:LONGEST_QUOTE]}' is no selected object; write junction:ID or edge:ID"
            )
        is_inside_junction = name.startswith(":")
        if kind not in known or is_inside_junction:
            continue
        if name not in known[kind]:
            raise InputError(f"{path}:{number}: {roads.path} has no {kind} '{name}'; {nearest(name, known[kind])}")
        yield kind, name
