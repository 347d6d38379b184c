"""Routes as the files give them: inside a vehicle, by name, or drawn from a distribution."""

from typing import NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.scenario.params import LOAD, read_params
from sumo_busband.scenario.stops import Places, StopRequest
from sumo_busband.scenario.vehicle_types import shares
from sumo_busband.sumo import xml

ROUTE_TAGS = ("route", "routeDistribution")


class Route(NamedTuple):
    """`edges` are separated by spaces. The route is driven `repeat` more times, each lasting at least `cycle_time`.

    `source` is the element of a named route that says more than its edges.
    """

    edges: str
    halts: tuple[StopRequest, ...] = ()
    repeat: int = 0
    cycle_time: float = 0.0
    load: float | None = None
    source: xml.Element | None = None


Choice = tuple[tuple[Route | str, float], ...]
"""Routes, or their names, with their weights. A negative weight leaves it to the named route's own probability."""


def only(route: Route | str) -> Choice:
    """The choice of a vehicle that has just one route."""
    return ((route, 1.0),)


class Routes:
    """The named routes and route distributions of a scenario, whichever of its files define them."""

    def __init__(self, places: Places) -> None:
        self._places = places
        self._named: dict[str, Choice] = {}
        self._probabilities: dict[str, float] = {}

    def add(self, element: xml.Element) -> None:
        """Takes in a route or a distribution that stands on its own, for vehicles to name."""
        choice = self._choice(element, named=True)
        self._named[xml.required(element, "id")] = choice

    def inside_vehicle(self, element: xml.Element) -> Choice:
        """Reads a route or a distribution that belongs to one vehicle or flow."""
        return self._choice(element, named=False)

    def resolve(self, choice: Choice, label: str, within: tuple[str, ...] = ()) -> list[tuple[Route, float]]:
        """The routes behind a choice, with shares that add up to 1.

        `label` names the vehicle in an error. `within` are the names on the way here, which must not come up again.
        """
        if len(choice) == 1:
            route, _ = choice[0]
            if isinstance(route, Route):
                return [(route, 1.0)]
        found: list[tuple[Route, float]] = []
        for route, weight in choice:
            if isinstance(route, Route):
                found.append((route, weight))
            elif route in self._named and route not in within:
                if weight < 0:
                    weight = self._probabilities.get(route, 1.0)
                members = self.resolve(self._named[route], label, (*within, route))
                found += [(member, share * weight) for member, share in members]
            else:
                raise InputError(f"{label} takes the route '{route}', which no file defines; add its file with -r")
        total = sum(weight for _, weight in found)
        if total <= 0:
            raise InputError(f"{label} draws from an empty route distribution; give it a route with a probability")
        return [(route, weight / total) for route, weight in found if weight > 0]

    def _choice(self, element: xml.Element, *, named: bool) -> Choice:
        if element.tag == "route":
            return only(self._route(element, named=named))
        choice: list[tuple[Route | str, float]] = list(shares(element, "routes"))
        for member in element.iterchildren("route"):
            route = member.get("refId") or self._route(member, named=True)
            choice.append((route, xml.number(member, "probability", default=1.0)))
            if named and "id" in member.attrib:
                self._named[member.get("id", "")] = only(route)
        return tuple(choice)

    def _route(self, element: xml.Element, *, named: bool) -> Route:
        """The stops of a route that is not `named` are read with those of its vehicle."""
        edges = xml.required(element, "edges")
        has_children = len(element) > 0
        if not named and len(element.attrib) == 1 and not has_children:
            return Route(edges)  # most cars have such a route, so it is worth a short cut
        self._probabilities[element.get("id", "")] = xml.number(element, "probability", default=1.0) or 1.0
        says_more = has_children or "repeat" in element.attrib
        return Route(
            edges,
            halts=self._places.halts(element) if named else (),
            repeat=int(xml.number(element, "repeat", default=0)),
            cycle_time=xml.time(element, "cycleTime", default=0.0),
            load=read_params(element).get(LOAD),
            source=element if named and says_more else None,
        )
