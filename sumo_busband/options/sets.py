"""Every option of planning and simulating, declared once with its kind, default, check and help.

The command line, saved configurations and study files are made from these fields, and the API builds these classes.
"""

import math
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Literal, get_args

from sumo_busband.errors import InputError, nearest
from sumo_busband.findings import Finding
from sumo_busband.network import BUS_LOAD, CAR_LOAD, NOT_SELECTED, Line, Network
from sumo_busband.options import values
from sumo_busband.options.declaring import OptionSet, option
from sumo_busband.options.values import not_negative, positive
from sumo_busband.plan import BandModel, Model
from sumo_busband.rules import Rules
from sumo_busband.signals import LONGEST_CYCLE, MAX_PEDESTRIAN_WAIT, MIN_GREEN, WALKING_SPEED, Signal
from sumo_busband.wording import rules as say

Engine = Literal["auto", "traci", "libsumo"]
MethodChoice = Literal["auto", "milp", "search"]

_ON_GREENS_AND_RULES = (
    "cycle",
    "retime",
    "fixed_time",
    "min_green",
    "walking_speed",
    "max_pedestrian_wait",
    "priority",
    "actuate",
    "late",
    "max_extension",
    "max_truncation",
)
"""The options that change more of a signal than its offset."""


@dataclass(frozen=True, kw_only=True)
class Inputs(OptionSet):
    """Which scenario is read."""

    scenario: Path | None = option(
        values.FILE, None, "a .sumocfg, a netedit configuration or a network", positional="INPUT"
    )
    net_file: Path | None = option(values.FILE, None, "the network", "-n")
    route_files: tuple[Path, ...] = option(values.FILES, (), "route files, joined by commas", "-r")
    additional_files: tuple[Path, ...] = option(values.FILES, (), "additional files, joined by commas", "-a")
    begin: float | None = option(values.TIME, None, "start of the period, in seconds, H:MM or H:MM:SS", "-b")
    end: float | None = option(values.TIME, None, "end of the period", "-e")
    selection: Path | None = option(values.FILE, None, "work only on this netedit selection of junctions or edges")


@dataclass(frozen=True, kw_only=True)
class Riders(OptionSet):
    """What the user says of passengers, for planning and simulating alike. None leaves the network's own value."""

    dwell_sd: float | None = option(
        not_negative("S"), None, "standard deviation of dwell at every stop (default: as read)"
    )
    bus_load: float | None = option(positive("N"), None, f"passengers per bus (default: {BUS_LOAD:g})")
    car_load: float | None = option(not_negative("N"), None, f"passengers per car (default: {CAR_LOAD:g})")
    line_load: Mapping[str, float] | None = option(values.LOADS, None, "passengers per vehicle on each of these lines")

    def applied_to(self, network: Network) -> Network:
        if not isinstance(network, Network):
            raise InputError(f"a Network is needed, not a {type(network).__name__}; pass the scenario's `.network`")
        loads = self.line_load or {}
        _check_known("line", loads, [line.id for line in network.lines])
        lines = [replace(line, load=loads.get(line.id, line.load)) for line in network.lines]
        if self.dwell_sd is not None:
            lines = [_with_dwell_sd(line, self.dwell_sd) for line in lines]
        return replace(
            network,
            lines=tuple(lines),
            bus_load=network.bus_load if self.bus_load is None else self.bus_load,
            car_load=network.car_load if self.car_load is None else self.car_load,
        )


@dataclass(frozen=True, kw_only=True)
class Banding(Riders):
    """Which bands count in any timings."""

    model: Model = option(
        values.choice("model", get_args(Model)),
        "auto",
        "a band model, or auto, which starts from m2's bands and lowers person delay",
    )
    reliability: float = option(
        values.number("P", lambda share: 0 < share < 1, "between 0 and 1, such as 0.9"),
        0.9,
        "chance that a band's buses find a berth",
    )

    @property
    def band_model(self) -> BandModel:
        return "m2" if self.model == "auto" else self.model


@dataclass(frozen=True, kw_only=True)
class Focus(Banding):
    """Which signals are worked on."""

    signals: Collection[str] | None = option(values.IDS, None, "work only on these signals, joined by commas")
    reference: str | None = option(
        values.words("ID"), None, "the signal that keeps its offset, and from which the sheets count"
    )

    def applied_to(self, network: Network) -> Network:
        network = super().applied_to(network)
        if self.signals is not None and not self.signals:
            raise InputError("no signal is chosen; name at least one, or leave the option out to work on all")
        if self.signals:
            _check_known("signal", self.signals, network.signals)
            others = (signal for signal in network.signals.values() if signal.id not in self.signals)
            network = network.with_signals(replace(signal, locked=NOT_SELECTED) for signal in others)
        if self.reference:
            _check_known("signal", [self.reference], network.signals)
            network = replace(network, reference=self.reference)
        return network


@dataclass(frozen=True, kw_only=True)
class Options(Focus):
    """What shapes a plan."""

    time_limit: float | None = option(positive("S"), None, "end the search after S seconds, with the best plan so far")
    cycle: float | tuple[float, float] | None = option(
        values.CYCLE, None, "the common cycle (default: the existing one, or a chosen one)"
    )
    retime: bool = option(values.SWITCH, False, "also choose the cycle and the splits")
    fixed_time: bool = option(values.SWITCH, False, "write actuated signals as fixed-time programs")
    lines: Collection[str] | None = option(
        values.IDS, None, "the lines that get bands, joined by commas (default: all)"
    )
    lock: Collection[str] = option(values.IDS, (), "signals that stay as they are, joined by commas")
    min_green: float | None = option(
        positive("S"), None, f"the shortest green for vehicles (default: {MIN_GREEN:g} where no minDur is stated)"
    )
    walking_speed: float = option(positive("V"), WALKING_SPEED, "the speed in m/s at which a crossing must be cleared")
    max_pedestrian_wait: float = option(
        positive("S"), MAX_PEDESTRIAN_WAIT, "no crossing's longest wait grows beyond S seconds"
    )
    max_car_loss: float | None = option(
        not_negative("P"), None, "car delay may rise by at most P per cent against the existing timings"
    )
    method: MethodChoice = option(
        values.choice("method", get_args(MethodChoice)), "auto", "how a band model is solved; auto takes the quicker"
    )
    solver: str = option(values.words("NAME"), "highs", "any MILP solver that Pyomo drives")
    priority: bool = option(values.SWITCH, False, "signals detect buses, and give them green extension and early green")
    actuate: bool = option(values.SWITCH, False, "fixed-time signals may get detectors for all traffic")
    late: float | None = option(
        values.number("S", lambda _: True, "a finite time"), None, "give priority only to buses S seconds late or more"
    )
    max_extension: float = option(not_negative("S"), 25.0, "the most that priority may add to a green")
    max_truncation: float = option(not_negative("S"), 25.0, "the most that priority may take from a green")

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.retime and self.model != "auto":
            raise InputError(f"retiming needs the model 'auto', since '{self.model}' chooses offsets only")
        if self.max_car_loss is not None and self.model != "auto":
            raise InputError(f"--max-car-loss needs the model 'auto', since '{self.model}' knows no delay")
        if self.late is not None and not self.priority:
            raise InputError("--late chooses the buses that get priority; add --priority")
        if self.lines is not None and not self.lines:
            raise InputError("no line is chosen; name at least one, or leave the option out to plan for all")

    @property
    def asks_for_rules(self) -> bool:
        """Whether signals may get detectors and switching rules."""
        return self.priority or self.actuate

    @property
    def cycle_range(self) -> tuple[int, int] | None:
        """The shortest and longest common cycle that the user allows, in whole seconds."""
        if self.cycle is None:
            return None
        low, high = self.cycle if isinstance(self.cycle, tuple) else (self.cycle, self.cycle)
        return math.ceil(low), math.floor(high)

    def applied_to(self, network: Network) -> Network:
        """The network with the chosen lines and locks, besides the dwell spread and loads."""
        network = super().applied_to(network)
        _check_known("signal", self.lock, network.signals)
        _check_known("line", self.lines or (), [line.id for line in network.lines])
        network = network.with_signals(map(self._controlled, network.signals.values()))
        findings = dict.fromkeys((*network.findings, *self._without_effect(network)))
        locked = [
            replace(signal, locked=_why_unplannable(signal)) for signal in network.signals.values() if not signal.locked
        ]
        locked += [replace(network.signals[name], locked="it was locked by an option") for name in self.lock]
        network = replace(network.with_signals(locked), findings=tuple(findings))
        if self.lines is None:
            return network
        return replace(network, lines=tuple(replace(line, chosen=line.id in self.lines) for line in network.lines))

    def _without_effect(self, network: Network) -> Iterator[Finding]:
        """What is asked of signals that have switching rules already, or that can have none."""
        chosen = [each for each in network.signals.values() if each.locked != NOT_SELECTED and each.id not in self.lock]
        ruled = {signal.id: signal.rules for signal in chosen if signal.rules}
        if ruled and (flags := self._flags_against(ruled.values())):
            yield say.rules_kept(tuple(ruled), flags)
        if self.asks_for_rules and any(signal.blind for signal in chosen):
            yield say.detectors_are_blind(tuple(f"--{name}" for name in ("priority", "actuate") if getattr(self, name)))

    def _flags_against(self, rules: Collection[Rules]) -> tuple[str, ...]:
        """Of the flags on greens and rules, those that were given, and the limits that these rules exceed."""
        given = {name for name in _ON_GREENS_AND_RULES if getattr(self, name) != getattr(Options, name)}
        if self.priority and any(each.extension > self.max_extension for each in rules):
            given.add("max_extension")
        if self.priority and any(each.truncation > self.max_truncation for each in rules):
            given.add("max_truncation")
        if self.priority and self.lines is not None:
            given.add("lines")
        return tuple(f"--{name.replace('_', '-')}" for name in self.declared() if name in given)

    def _controlled(self, signal: Signal) -> Signal:
        """A signal's own minimum green goes before the option."""
        own = signal.controls
        speed = own.walking_speed if self.walking_speed == WALKING_SPEED else self.walking_speed
        wait = own.max_pedestrian_wait if self.max_pedestrian_wait == MAX_PEDESTRIAN_WAIT else self.max_pedestrian_wait
        controls = own._replace(
            min_green=own.min_green or self.min_green, walking_speed=speed, max_pedestrian_wait=wait
        )
        return replace(signal, controls=controls)


@dataclass(frozen=True, kw_only=True)
class Schedule(OptionSet):
    """The times of day."""

    periods: tuple[float, ...] = option(
        values.PERIODS, (), "the times between which each period lies, such as 6:00,9:00,15:00,19:00"
    )


@dataclass(frozen=True, kw_only=True)
class ModelExport(OptionSet):
    write_model: Path | None = option(values.FILE, None, "the band model, as .lp or .mps")


@dataclass(frozen=True, kw_only=True)
class Refining(OptionSet):
    """What SUMO runs with traffic add to planning."""

    no_confirm: bool = option(values.SWITCH, False, "make no run with traffic, and write the plan as unconfirmed")
    calibrate: bool = option(values.SWITCH, False, "measure running times, dwell and discharge rates in SUMO first")
    refine: float | None = option(positive("S"), None, "spend S seconds in SUMO, calibrating and improving the plan")
    refine_runs: int | None = option(
        values.COUNT, None, "end the search of --refine after about N runs, so that its result repeats"
    )


@dataclass(frozen=True, kw_only=True)
class Running(OptionSet):
    """How SUMO is run, which changes no result."""

    engine: Engine = option(values.choice("engine", get_args(Engine)), "auto", "auto takes libsumo where it fits")
    patience: float = option(positive("S"), 300.0, "stop a SUMO that needs over S seconds for a simulated minute")


@dataclass(frozen=True, kw_only=True)
class Execution(Running):
    """Where runs happen."""

    jobs: int | None = option(values.COUNT, None, "runs at a time (default: one for each processor)")
    scheduler: str | None = option(values.words("ADDRESS"), None, "run on this Dask cluster")


@dataclass(frozen=True, kw_only=True)
class Conditions(Riders, Running):
    """How a scenario is run and scored. The defaults leave it untouched."""

    warmup: float = option(not_negative("S"), 0.0, "do not count the vehicles of the first S seconds")
    car_scale: float = option(not_negative("X"), 1.0, "simulate X times as many cars")
    release_in_band: bool = option(values.SWITCH, False, "start each bus so that it meets its first signal in the band")
    gui: bool = option(values.SWITCH, False, "show the last plan's first run in sumo-gui")

    def in_words(self) -> tuple[str, ...]:
        """A phrase for each way in which the scenario is not run and counted as it stands."""
        phrases = []
        if self.warmup > 0:
            phrases.append(f"a warm-up of {self.warmup:g} s")
        if self.car_scale != 1:
            phrases.append(f"cars scaled by {self.car_scale:g}")
        if self.dwell_sd is not None:
            phrases.append(f"dwell drawn with a deviation of {self.dwell_sd:g} s")
        if self.release_in_band:
            phrases.append("buses released inside the band")
        return tuple(phrases)


@dataclass(frozen=True, kw_only=True)
class Sample(OptionSet):
    """Which random draws are simulated."""

    seeds: tuple[int, ...] = option(values.SEEDS, (1, 2, 3, 4, 5), "such as 1,2,3 or 1-10")


def _why_unplannable(signal: Signal) -> str | None:
    if signal.cycle > LONGEST_CYCLE:
        return f"its cycle is over {LONGEST_CYCLE} s"
    if signal.switched and not signal.can_be_joined:
        return (
            "a WAUT of the scenario switches it, and its detectors leave no known second at which a plan could "
            "take over or lead back (take the WAUT out to plan it anew)"
        )
    return None


def _check_known(kind: str, names: Collection[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"there is no {kind} '{name}'; {nearest(name, known)}")


def _with_dwell_sd(line: Line, dwell_sd: float) -> Line:
    legs = []
    for leg in line.legs:
        calls = tuple(replace(call, dwell_sd=dwell_sd) for call in leg.calls)
        legs.append(replace(leg, calls=calls))
    return replace(line, legs=tuple(legs))
