"""Keeps a built network from giving the right of way to two paths that cross or merge."""

from collections.abc import Iterator, Sequence

from lxml import etree

from sumo_busband.sumo.xml import Element


def without_conflicting_greens(network: bytes) -> bytes:
    """Where a phase shows "G" to two links that netconvert found to be foes, the one that has to yield gets "g".

    That happens where two lanes merge into one, and to opposing left turns in a small junction.
    """
    root = etree.fromstring(network)
    junctions = {junction.get("id"): junction for junction in root.iter("junction")}
    links: dict[str | None, list[Element]] = {}
    for connection in root.iter("connection"):
        links.setdefault(connection.get("tl"), []).append(connection)

    is_changed = False
    for logic in root.iter("tlLogic"):
        name = logic.get("id")
        yielding = list(_who_yields_to_whom(junctions[name], links.get(name, [])))
        for phase in logic.iter("phase"):
            state = phase.get("state", "")
            losers = {minor for minor, major in yielding if state[minor] == state[major] == "G"}
            if losers:
                phase.set("state", "".join("g" if link in losers else light for link, light in enumerate(state)))
                is_changed = True
    return etree.tostring(root, encoding="UTF-8") + b"\n" if is_changed else network


def _who_yields_to_whom(junction: Element, links: Sequence[Element]) -> Iterator[tuple[int, int]]:
    """Pairs of places in the signal's state: a link, and one to which it gives way."""
    places = {_request_of(link): int(link.get("linkIndex", "")) for link in links}
    for request in junction.iter("request"):
        own = int(request.get("index", ""))
        for other, gives_way in enumerate(reversed(request.get("response", ""))):
            if gives_way == "1" and own in places and other in places:
                yield places[own], places[other]


def _request_of(link: Element) -> int:
    """The link's number in its junction. The lane ":A_3_1" inside junction A belongs to number 3 + 1."""
    _, first, lane = link.get("via", "").rsplit("_", 2)
    return int(first) + int(lane)
