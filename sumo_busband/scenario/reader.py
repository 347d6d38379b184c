"""Reads a SUMO scenario into a Network."""

import gc
import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.scenario.bus_run import BusRun
from sumo_busband.scenario.controllers import CONTROL_TAGS, Controllers
from sumo_busband.scenario.demand import DEMAND_TAGS, Demand, read_taken_routes
from sumo_busband.scenario.departures import demand_period
from sumo_busband.scenario.derive.assumptions import UNMODELLED_TAGS, about_buses, assumptions, obstacle
from sumo_busband.scenario.derive.network import derive_network
from sumo_busband.scenario.discovery import REFUSED, discover
from sumo_busband.scenario.journeys import Traffic
from sumo_busband.scenario.roads import read_roads
from sumo_busband.scenario.selection import selected_signals
from sumo_busband.scenario.stops import PLACE_KINDS, Places
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import RefusalError, pack_streets
from sumo_busband.sumo.config import Setup, is_config, read_config

Files = str | Path | Iterable[str | Path]


@dataclass(frozen=True)
class Scenario:
    """A network with its traffic, and the files that SUMO runs it from.

    `begin` and `end` are the simulation's, as the user gave them. `config` is the .sumocfg, if there is one, and
    `options` all that it sets; the other fields go before both. `discovered` says in a sentence which files were
    found beside a bare network, and is None where the user named them. A part of a scenario knows the period of the
    `whole`.
    """

    network: Network
    config: Path | None
    net_file: Path
    route_files: tuple[Path, ...] = ()
    additional_files: tuple[Path, ...] = ()
    begin: float = 0.0
    end: float | None = None
    options: Mapping[str, str] = field(default_factory=dict)
    discovered: str | None = None
    car_scale: float = 1.0
    whole: tuple[float, float | None] | None = None

    def between(self, begin: float, end: float) -> "Scenario":
        """The part whose vehicles set off between these times, under the same signals. It may have no traffic.

        A saved state belongs to its own time, so a later part starts from empty streets.
        """
        kept = (name for name in self.options if begin == self.begin or not name.startswith("load-state"))
        options, whole = {name: self.options[name] for name in kept}, self.setup.flow_span
        part = replace(self, begin=begin, end=end, options=options, whole=whole)
        _check(part.setup)
        return replace(part, network=rebuild_network(part, {}))

    def with_car_scale(self, scale: float) -> "Scenario":
        """The same scenario with `scale` times as many cars, in its network and in its runs."""
        return replace(self, network=_scaled(self.network, scale), car_scale=self.car_scale * scale)

    @property
    def setup(self) -> Setup:
        files = self.net_file, self.route_files, self.additional_files
        return Setup(*files, self.begin, self.end, self.config, self.options, self.whole)


def read_scenario(
    path: str | Path | None = None,
    *,
    net_file: str | Path | None = None,
    route_files: Files = (),
    additional_files: Files = (),
    begin: float | None = None,
    end: float | None = None,
    selection: str | Path | None = None,
    strict: bool = True,
) -> Scenario:
    """Reads a .sumocfg, a netedit configuration or a network. The keywords override a configuration, as in SUMO.

    A network given without route or additional files is read with those that lie beside it.
    Signals outside a netedit `selection` are locked. Raises InputError for a fault in any file, and also for a
    scenario with no signals or no buses to plan for, unless `strict` is off: then that is one of the findings.
    """
    routes, additionals = _paths(route_files), _paths(additional_files)
    setup, discovered, left_out = _find_files(_path(path), _path(net_file), bool(routes or additionals))
    setup = replace(
        setup,
        route_files=routes or setup.route_files,
        additional_files=additionals or setup.additional_files,
        begin=setup.begin if begin is None else float(begin),
        end=setup.end if end is None else None if end == -1 else float(end),
    )
    _check(setup)
    network, nothing_to_plan = _read_network(setup, _path(selection), {})
    if nothing_to_plan and strict:
        raise InputError(" ".join([f"{nothing_to_plan}{'.' * bool(left_out)}", *left_out.values()]))
    notes = [f"There is nothing to plan: {nothing_to_plan}."] if nothing_to_plan else []
    sources = (*filter(None, (_path(path), setup.config, _path(selection))), *network.sources)
    network = replace(
        network,
        findings=(
            *(Finding("note", "", note) for note in notes),
            *(Finding("warning", "", why) for why in left_out.values() if REFUSED in why),
            *network.findings,
        ),
        sources=tuple(dict.fromkeys(source.absolute() for source in sources)),
    )
    files = setup.net_file, setup.route_files, setup.additional_files
    return Scenario(network, setup.config, *files, setup.begin, setup.end, setup.options, discovered)


def rebuild_network(scenario: Scenario, routes: Path | Mapping[str, Iterable[str]]) -> Network:
    """The scenario's network if its vehicles take these `routes`: SUMO's vehroute output, or edges by vehicle id.

    Only the edges are taken from there. Numbers, types, stops, timetables and signals stay the scenario's.
    """
    old = scenario.network
    network, _ = _read_network(scenario.setup, None, read_taken_routes(routes), old)
    kept = {name: getattr(old, name) for name in ("sources", "bus_load", "car_load", "reference")}
    return replace(_scaled(network, scenario.car_scale), **kept)


def _signals_of(network: Network) -> tuple[dict[str, Signal], list[Finding]]:
    about = (each for each in network.findings if each.kind == "left-alone" or each.subject in network.signals)
    return dict(network.signals), list(about)


def _scaled(network: Network, scale: float) -> Network:
    return replace(
        network,
        car_flow=network.car_flow * scale,
        movements={name: replace(m, car_flow=m.car_flow * scale) for name, m in network.movements.items()},
        links=tuple(replace(link, car_flow=link.car_flow * scale) for link in network.links),
        edges={name: replace(edge, car_flow=edge.car_flow * scale) for name, edge in network.edges.items()},
    )


def _path(path: str | Path | None) -> Path | None:
    return None if path is None else Path(path)


def _paths(files: Files) -> tuple[Path, ...]:
    return (Path(files),) if isinstance(files, str | Path) else tuple(map(Path, files))


def _find_files(
    path: Path | None, net_file: Path | None, others_given: bool
) -> tuple[Setup, str | None, dict[Path, str]]:
    if path is not None and is_config(path):
        return read_config(path, net_file), None, {}
    if path is not None and net_file is not None:
        raise InputError(f"{path}: is not a configuration, and -n names a network too; give only one of them")
    if (network := path or net_file) is None:
        raise InputError("no scenario is given; name a .sumocfg or a network file")
    if others_given or xml.root_tag(network) != "net":
        return Setup(network), None, {}
    setup, left_out = discover(network)
    found = [setup.config] if setup.config else [*setup.route_files, *setup.additional_files]
    said = [f"Using {', '.join(file.name for file in found)}, found beside {network}."] * bool(found)
    return setup, " ".join([*said, *left_out.values()]) or None, left_out


def _check(setup: Setup) -> None:
    origin = setup.config or setup.net_file
    if not 0 <= setup.begin < math.inf or not (setup.end is None or setup.begin < setup.end < math.inf):
        raise InputError(
            f"{origin}: the period from {setup.begin:g} s to {setup.end or 0:g} s is empty or negative; set -b and -e"
        )
    if setup.step < 0 or setup.number("scale", 1.0) < 0:
        raise InputError(f"{origin}: step-length and scale must be positive; mend them")
    for file in (setup.net_file, *setup.route_files, *setup.additional_files):
        if setup.config and not file.exists():
            raise InputError(f"{file}: there is no such file; check the path in {setup.config} or on the command line")
    for file in (*setup.route_files, *setup.additional_files):
        if xml.root_tag(file) == "net" or is_config(file):
            raise InputError(
                f"{file}: is a network or a configuration, not a route or additional file; check -r and -a"
            )


@contextmanager
def _without_collector() -> Iterator[None]:
    """Reading makes millions of small objects and no garbage cycles, and searching them for some is slow."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


@_without_collector()
def _read_network(
    setup: Setup, selection: Path | None, taken: Mapping[str, Counter[str]], known: Network | None = None
) -> tuple[Network, str | None]:
    """The network, and why there is nothing to plan on it, if that is so. A `known` one gives the signals."""
    included: list[Path] = []
    roads = read_roads(setup.net_file, included, interiors=not setup.flag("no-internal-links"))
    controllers, places = Controllers(setup, roads), Places(roads, lenient=setup.lenient)
    districts, unmodelled, with_demand = [], set(), {}
    for file in setup.additional_files:
        for element in xml.elements(
            file, {*CONTROL_TAGS, *PLACE_KINDS, *DEMAND_TAGS, *UNMODELLED_TAGS, "taz"}, included
        ):
            if element.tag in CONTROL_TAGS:
                controllers.add(element)
            elif element.tag in PLACE_KINDS:
                places.add(element)
            elif element.tag in DEMAND_TAGS:
                with_demand[file] = True
            elif element.tag == "taz":
                districts.append(element)
            else:
                unmodelled.add(element.tag)
    demand = Demand(setup, places, taken)
    for file in with_demand:
        demand.read(file, [], is_route_file=False)
    for file in setup.route_files:
        demand.read(file, included, is_route_file=True)
    begin, end = demand_period(setup, demand.counted_departures())
    selected = selected_signals(selection, roads) if selection else None
    traffic = Traffic(setup, roads, demand, districts, end - begin)
    streets, run = pack_streets(setup), BusRun(setup, places, demand, traffic.transit)
    try:
        signals, findings = _signals_of(known) if known else controllers.signals(streets, begin, end, selected)
        run.run(streets, roads, signals, begin, end)
    except RefusalError as refusal:
        raise InputError(f"{setup.config or setup.net_file}: SUMO refuses the scenario ({refusal}); mend it") from None
    network, ways = derive_network(setup, roads, signals, traffic, run.trips, begin, end)
    for name in sorted(places.undefined):
        findings.append(Finding("note", name, f"No file defines the stop '{name}', so it is skipped, as in SUMO."))
    findings += [
        *traffic.findings,
        *about_buses(network, traffic, run, ways),
        *assumptions(setup, network, demand, traffic, sorted(unmodelled)),
    ]
    sources = (setup.net_file, *setup.route_files, *setup.additional_files, *included)
    network = replace(network, findings=tuple(findings), sources=sources)
    return network, obstacle(setup, network, demand)
