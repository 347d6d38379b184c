"""What a packed scenario says of its signals that their lights are judged by: their programs, and their foes."""

from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import permutations, product

from sumo_busband.signals import Phase
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.link_limits import with_link_limits
from sumo_busband.sumo.nema import read_nema
from sumo_busband.timing.standard import Pair, Program


def read_program(logic: xml.Element) -> Program:
    """A `<tlLogic>` with every phase, and every order in which it may show them."""
    kind = logic.get("type", "static")
    if kind == "NEMA":
        return Program(adapts=True, rings=read_nema(logic, begin=0.0).rings)
    elements = logic.findall("phase")
    phases = tuple(map(_phase, elements))
    if kind == "actuated":
        phases = with_link_limits(phases, xml.params(logic))
    successors = []
    for index, element in enumerate(elements):
        named = [int(word) for word in element.get("next", "").split() if word.isdecimal()]
        successors.append(tuple(each for each in named if each < len(elements)) or ((index + 1) % len(elements),))
    return Program(phases, tuple(successors), adapts=kind != "static")


def _phase(element: xml.Element) -> Phase:
    """A negative limit is none: it tells SUMO to look for a condition that gives one."""
    shortest, longest = (xml.time(element, name, -1.0) for name in ("minDur", "maxDur"))
    return Phase(
        xml.time(element, "duration", 0.0),
        element.get("state", ""),
        min_duration=shortest if shortest >= 0 else None,
        max_duration=longest if longest >= 0 else None,
    )


class OwnPrograms:
    """The programs of every signal in a scenario's files, and the links that are foes by its network."""

    def __init__(self, streets: Bundle) -> None:
        roots = [root for _, root in streets.documents(streets.files, "tlLogic", "junction", "connection", "edge ")]
        self._logics = {
            (logic.get("id"), logic.get("programID", "<unknown>")): logic
            for root in roots
            for logic in root.iter("tlLogic")
            if logic.find("phase") is not None
        }
        self.foes = _foes(roots)

    def programs(self, signal: str, names: Sequence[str]) -> list[Program]:
        """Those of the signal that have these programIDs."""
        return [read_program(self._logics[signal, name]) for name in names if (signal, name) in self._logics]


def _foes(roots: Sequence[xml.Element]) -> Mapping[str, set[Pair]]:
    """By signal. A junction has a `<request>` for each connection, with a 1 for each of its foes, from the right."""
    functions = {edge.get("id"): edge.get("function") for root in roots for edge in root.iterchildren("edge")}
    leaving = defaultdict(list)
    for root in roots:
        for connection in root.iterchildren("connection"):
            leaving[f"{connection.get('from')}_{connection.get('fromLane')}"].append(connection)

    def has_request(connection: xml.Element) -> bool:
        source, target = functions.get(connection.get("from")), functions.get(connection.get("to"))
        return target == "crossing" or "walkingarea" not in (source, target)

    def lights(connection: xml.Element) -> Iterator[tuple[str, int]]:
        """Its signal and link. A crossing may have a second, for those who walk the other way."""
        onward = leaving[f"{connection.get('to')}_0"] if functions.get(connection.get("to")) == "crossing" else []
        for each in (connection, *onward):
            signal, link = each.get("tl"), each.get("linkIndex", "")
            if signal and link.isdecimal():
                yield signal, int(link)

    foes = defaultdict(set)
    for junction in (junction for root in roots for junction in root.iterchildren("junction")):
        if not junction.get("type", "").startswith("traffic_light"):
            continue
        connections = [each for lane in junction.get("incLanes", "").split() for each in leaving[lane]]
        requesting = [list(lights(each)) for each in connections if has_request(each)]
        bits = {request.get("index"): request.get("foes", "")[::-1] for request in junction.iterchildren("request")}
        for one, other in permutations(range(len(requesting)), 2):
            if bits.get(str(one), "")[other : other + 1] == "1":
                for (signal, link), (other_signal, foe) in product(requesting[one], requesting[other]):
                    if signal == other_signal and link != foe:
                        foes[signal].add((min(link, foe), max(link, foe)))
    return foes
