"""Reads a SUMO scenario into a Network."""

import gc
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.scenario.bus_run import BusRun
from sumo_busband.scenario.controllers import CONTROL_TAGS, Controllers
from sumo_busband.scenario.demand import DEMAND_TAGS, Demand
from sumo_busband.scenario.departures import demand_period
from sumo_busband.scenario.derive.assumptions import UNMODELLED_TAGS, about_buses, assumptions, why_nothing_to_plan
from sumo_busband.scenario.derive.network import derive_network
from sumo_busband.scenario.inputs import FoundFiles, check_setup, find_files
from sumo_busband.scenario.journeys import MOST_CARS, Traffic
from sumo_busband.scenario.light_rail import leave_other_trains_out_of_transit
from sumo_busband.scenario.net_file import read_roads
from sumo_busband.scenario.selection import selected_signals
from sumo_busband.scenario.stops import PLACE_KINDS, Places
from sumo_busband.scenario.taken_routes import read_taken_routes
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import RefusalError, pack_streets
from sumo_busband.sumo.config import Setup
from sumo_busband.wording import reading

Files = str | Path | Iterable[str | Path]

NO_END = -1
"""The end time by which SUMO means "until the last vehicle has left"."""


@dataclass(frozen=True)
class Scenario:
    """A network with its traffic, and the files that SUMO runs it from.

    `begin` and `end` are the simulation's, as the user gave them. `config` is the .sumocfg, if there is one, and
    `options` all that it sets; where they differ from the other fields, those fields hold. `discovered` says in a
    sentence which files were found beside a bare network, and is None where the user named them. Where this is a part
    of a longer scenario, `whole` is the begin and end of that one.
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
        options = dict(self.options)
        if begin != self.begin:
            options = {name: value for name, value in options.items() if not name.startswith("load-state")}
        part = replace(self, begin=begin, end=end, options=options, whole=self.setup.flow_span)
        check_setup(part.setup)
        return replace(part, network=rebuild_network(part, routes={}))

    def with_car_scale(self, scale: float) -> "Scenario":
        """The same scenario with `scale` times as many cars, in its network and in its runs."""
        check_car_scale(self, scale)
        return replace(self, network=_with_cars_scaled(self.network, scale), car_scale=self.car_scale * scale)

    @property
    def setup(self) -> Setup:
        return Setup(
            net_file=self.net_file,
            route_files=self.route_files,
            additional_files=self.additional_files,
            begin=self.begin,
            end=self.end,
            config=self.config,
            options=self.options,
            whole=self.whole,
        )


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
    routes = _paths(route_files)
    additionals = _paths(additional_files)
    found = find_files(_path(path), _path(net_file), others_given=bool(routes or additionals))
    setup = replace(
        found.setup,
        route_files=routes or found.setup.route_files,
        additional_files=additionals or found.setup.additional_files,
    )
    if begin is not None:
        setup = replace(setup, begin=float(begin))
    if end is not None:
        setup = replace(setup, end=None if end == NO_END else float(end))
    check_setup(setup)

    network, nothing_to_plan = _read_network(setup, selection=_path(selection), taken={})
    findings = []
    if nothing_to_plan:
        if strict:
            raise _nothing_to_plan_error(nothing_to_plan, found)
        findings.append(reading.nothing_to_plan(reason=nothing_to_plan))
    findings += [file.warning for file in found.left_out if file.warning]

    named_files = [file for file in (_path(path), setup.config, _path(selection)) if file]
    sources = dict.fromkeys(source.absolute() for source in (*named_files, *network.sources))
    return Scenario(
        network=replace(network, findings=(*findings, *network.findings), sources=tuple(sources)),
        config=setup.config,
        net_file=setup.net_file,
        route_files=setup.route_files,
        additional_files=setup.additional_files,
        begin=setup.begin,
        end=setup.end,
        options=setup.options,
        discovered=found.description,
    )


def check_car_scale(scenario: Scenario, scale: float) -> None:
    """Refuses a scale that gives more cars than a scenario itself may have."""
    network = scenario.network
    cars = network.car_flow * (network.end - network.begin)
    if cars * scale > MOST_CARS:
        raise InputError(
            f"{scenario.config or scenario.net_file}: a car scale of {scale:g} takes its {cars:,.0f} cars beyond the "
            f"limit of {MOST_CARS:,} cars; give a factor, such as 1.2 for a fifth more"
        )


def rebuild_network(scenario: Scenario, routes: Path | Mapping[str, Iterable[str]]) -> Network:
    """The scenario's network if its vehicles take these `routes`: SUMO's vehroute output, or edges by vehicle id.

    Only the edges are taken from there. Numbers, types, stops, timetables and signals stay the scenario's.
    """
    old = scenario.network
    new = _read_network(scenario.setup, selection=None, taken=read_taken_routes(routes), signals_from=old).network
    return replace(
        _with_cars_scaled(new, scenario.car_scale),
        sources=old.sources,
        bus_load=old.bus_load,
        car_load=old.car_load,
        reference=old.reference,
    )


def _nothing_to_plan_error(reason: str, found: FoundFiles) -> InputError:
    """It names the files that were left out, since the missing signals or buses may be in one of them."""
    if not found.left_out:
        return InputError(reason)
    return InputError(f"{reason}. {' '.join(file.sentence for file in found.left_out)}")


def _with_cars_scaled(network: Network, scale: float) -> Network:
    return replace(
        network,
        car_flow=network.car_flow * scale,
        movements={name: replace(each, car_flow=each.car_flow * scale) for name, each in network.movements.items()},
        links=tuple(replace(link, car_flow=link.car_flow * scale) for link in network.links),
        edges={name: replace(edge, car_flow=edge.car_flow * scale) for name, edge in network.edges.items()},
    )


def _path(path: str | Path | None) -> Path | None:
    return None if path is None else Path(path)


def _paths(files: Files) -> tuple[Path, ...]:
    if isinstance(files, str | Path):
        return (Path(files),)
    return tuple(Path(file) for file in files)


@contextmanager
def _without_garbage_collection() -> Iterator[None]:
    """Reading makes millions of small objects and no garbage cycles, and Python's search for cycles slows it down."""
    was_on = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_on:
            gc.enable()


class _ReadNetwork(NamedTuple):
    """`nothing_to_plan` is the reason why the network cannot be planned, or None if it can."""

    network: Network
    nothing_to_plan: str | None


@_without_garbage_collection()
def _read_network(
    setup: Setup, *, selection: Path | None, taken: Mapping[str, Counter[str]], signals_from: Network | None = None
) -> _ReadNetwork:
    """`taken` are routes that replace those of the files. `signals_from` spares the run that shows the programs."""
    included: list[Path] = []
    roads = read_roads(setup.net_file, included, interiors=not setup.flag("no-internal-links"))
    controllers = Controllers(setup, roads)
    places = Places(roads, lenient=setup.lenient)
    additionals = _read_additionals(setup, controllers, places, included)

    demand = Demand(setup, places, taken)
    for file in additionals.files_with_demand:
        demand.read(file, included=[], is_route_file=False)
    for file in setup.route_files:
        demand.read(file, included, is_route_file=True)
    begin, end = demand_period(setup, demand.counted_departures())
    selected = selected_signals(selection, roads) if selection else None
    traffic = Traffic(setup, roads, demand, additionals.districts, seconds=end - begin)
    leave_other_trains_out_of_transit(traffic, roads)

    streets = pack_streets(setup)
    bus_run = BusRun(setup, places, demand, traffic.transit)
    try:
        if signals_from is None:
            signals, findings = controllers.signals(streets, begin, end, selected)
        else:
            signals = dict(signals_from.signals)
            findings = _findings_on_signals(signals_from)
        bus_run.run(streets, roads, signals, begin, end)
    except RefusalError as refusal:
        raise InputError(f"{setup.config or setup.net_file}: SUMO refuses the scenario ({refusal}); mend it") from None

    network, ways = derive_network(setup, roads, signals, traffic, bus_run.trips, begin, end)
    findings += [reading.stop_undefined(stop=name) for name in sorted(places.undefined)]
    findings += traffic.findings
    findings += about_buses(network, traffic, bus_run, ways)
    findings += assumptions(setup, network, demand, traffic, additionals.unmodelled_tags)
    sources = (setup.net_file, *setup.route_files, *setup.additional_files, *included)
    network = replace(network, findings=tuple(findings), sources=sources)
    return _ReadNetwork(network, why_nothing_to_plan(setup, network, demand))


@dataclass
class _Additionals:
    """What the additional files hold besides signal programs and stops."""

    files_with_demand: list[Path] = field(default_factory=list)
    districts: list[xml.Element] = field(default_factory=list)
    unmodelled_tags: set[str] = field(default_factory=set)


def _read_additionals(setup: Setup, controllers: Controllers, places: Places, included: list[Path]) -> _Additionals:
    """Hands the programs to `controllers` and the stops to `places`. Demand is read later, once all stops are known."""
    tags = {*CONTROL_TAGS, *PLACE_KINDS, *DEMAND_TAGS, *UNMODELLED_TAGS, "taz"}
    found = _Additionals()
    for file in setup.additional_files:
        for element in xml.elements(file, tags, included):
            if element.tag in CONTROL_TAGS:
                controllers.add(element)
            elif element.tag in PLACE_KINDS:
                places.add(element)
            elif element.tag in DEMAND_TAGS:
                if file not in found.files_with_demand:
                    found.files_with_demand.append(file)
            elif element.tag == "taz":
                found.districts.append(element)
            else:
                found.unmodelled_tags.add(element.tag)
    return found


def _findings_on_signals(network: Network) -> list[Finding]:
    return [each for each in network.findings if each.kind == "left-alone" or each.subject in network.signals]
