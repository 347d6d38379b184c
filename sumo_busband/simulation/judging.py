"""Runs any files with no traffic, and has the judge of `timing/audit.py` look at the lights."""

from collections.abc import Collection, Iterable, Iterator, Sequence
from functools import cached_property, partial
from itertools import chain, pairwise
from typing import NamedTuple

from sumo_busband.findings import Breach
from sumo_busband.runtime.threads import side_by_side
from sumo_busband.signals import LONGEST_CYCLE, Signal
from sumo_busband.sumo import lights
from sumo_busband.sumo.bundle import Bundle
from sumo_busband.sumo.lights import Forcing, Lights
from sumo_busband.sumo.logics import ProgramSource
from sumo_busband.sumo.own_programs import OwnPrograms, read_program
from sumo_busband.timing import audit
from sumo_busband.timing.audit import Lapse, Watched
from sumo_busband.timing.limits import LONGEST_RED
from sumo_busband.timing.standard import Standard
from sumo_busband.timing.transitions import MOST_CYCLES
from sumo_busband.wording.breaches import red_too_long


class Cycles:
    """How long the lights are watched, in cycles of the signal."""

    SETTLING = 4
    """Within these a signal must have come into step, after SUMO starts or switches to its program."""
    WATCHED = 3
    """It is then watched for at least these, however short the period is."""
    WITH_BUSES = 10
    """For these its bus detectors are set at random, to try green extension and early green."""
    WITH_TRAFFIC = 20
    """For these all its detectors are set at random, to try the orders in which it may serve its phases."""


SHORTEST_WATCH = 2 * LONGEST_RED
"""Seconds, so that a red which is too long can show however short the cycle is."""


class Run(NamedTuple):
    """One run with no traffic, until `end`."""

    forcing: Forcing | None
    end: float

    @property
    def is_random(self) -> bool:
        """Whether buses or calls may move the greens, so that the lights need only be safe."""
        return self.forcing in (lights.buses_come_and_go, lights.traffic_comes_and_goes)

    def leaves_phases_uncalled(self, standard: Standard) -> bool:
        """Whether the signal may rightly keep a link red, because nobody waits there."""
        if self.forcing is lights.traffic_comes_and_goes:
            return True
        return self.forcing is not lights.all_occupied and any(each.skips_phases for each in standard.programs)

    def lights(self, bundle: Bundle) -> Lights:
        if self.is_random:
            bundle = lights.with_late_buses(bundle)
        return lights.watch(lights.as_the_user_runs_it(bundle), self.end, self.forcing)


def runs_for(signals: Collection[Signal], begin: float, end: float, last_switch: float | None) -> list[Run]:
    """The runs that try these programs from `begin` to `end`, and for some cycles after the `last_switch` of program.

    Detectors are forced only in ways that some signal would answer to.
    """
    cycle = min(max(signal.cycle for signal in signals), LONGEST_CYCLE)
    end = max(end, begin + (Cycles.SETTLING + Cycles.WATCHED) * cycle, begin + SHORTEST_WATCH)
    if last_switch is not None:
        end = max(end, last_switch + (MOST_CYCLES + Cycles.WATCHED) * cycle)

    def at_random(forcing: Forcing, cycles: int) -> Run:
        return Run(forcing, max(begin + cycles * cycle, begin + SHORTEST_WATCH) if last_switch is None else end)

    runs = [Run(forcing=None, end=end)]
    if any(signal.adapts for signal in signals):
        runs.append(Run(lights.all_occupied, end))
    if any(signal.priority for signal in signals):
        runs.append(at_random(lights.buses_come_and_go, Cycles.WITH_BUSES))
    if any(_chooses_its_phases(signal) for signal in signals):
        runs.append(at_random(lights.traffic_comes_and_goes, Cycles.WITH_TRAFFIC))
    return runs


def _chooses_its_phases(signal: Signal) -> bool:
    """Whether it is a NEMA controller, or one that is locked because its greens cannot be foreseen."""
    return signal.skips_phases or (signal.adapts and bool(signal.locked) and not signal.rules)


def own_switches(signals: Iterable[Signal], end: float) -> Iterator[float]:
    """The times before `end` at which the scenario switches to or from the programs of these signals."""
    for signal in signals:
        source = ProgramSource.parse(signal.source)
        yield from (time for spell in source.spells for time in spell if source.begin < time < end)


def watch_all(bundle: Bundle, runs: Sequence[Run]) -> list[Lights]:
    """The lights of each run. Raises RefusalError if SUMO will not run the files."""
    return side_by_side(partial(run.lights, bundle) for run in runs)


class Judge:
    """Holds the lights of these `runs` against those of the scenario's own `streets`.

    Most plans break no rule even by the one program that they replace. So the scenario itself is run, and its other
    programs and its foes are read, only for a signal that does.
    """

    def __init__(self, streets: Bundle, runs: Sequence[Run]) -> None:
        self._streets = streets
        self._runs = runs
        self._tolerance = lights.time_resolution(streets)

    def breaches(self, existing: Iterable[Signal], seen: Sequence[Lights]) -> list[Breach]:
        """What a plan causes at these signals, whose lights were `seen` in each of the runs."""
        suspects = [signal for signal in existing if self._is_suspect(signal, seen)]
        return [breach for signal in suspects for breach in audit.breaches(signal.id, self._caused(signal, seen))]

    def own_faults(self, existing: Iterable[Signal]) -> list[Breach]:
        """What these signals do with no plan."""
        found = []
        for signal in existing:
            by_run = self._lapses(self._standard(signal), self._own_lights, own_too=True)
            found += audit.breaches(signal.id, chain.from_iterable(by_run))
        return found

    def _is_suspect(self, signal: Signal, seen: Sequence[Lights]) -> bool:
        program = read_program(ProgramSource.parse(signal.source).logic)
        return any(self._lapses(Standard(signal, [program], self._tolerance), seen))

    def _caused(self, signal: Signal, seen: Sequence[Lights]) -> Iterable[Lapse]:
        standard = self._standard(signal)
        without_plan = self._lapses(standard, self._own_lights, own_too=True)
        for run, found, alike in zip(self._runs, self._lapses(standard, seen), without_plan, strict=True):
            # What the scenario does only by chance does not excuse what a plan does in every cycle.
            others = (
                own for other, own in zip(self._runs, without_plan, strict=True) if run.is_random or not other.is_random
            )
            yield from audit.caused_by_plan(found, alike, list(chain.from_iterable(others)), self._tolerance)

    def _lapses(self, standard: Standard, seen: Sequence[Lights], own_too: bool = False) -> list[list[Lapse]]:
        """Those of each run."""
        by_run = []
        for run, each in zip(self._runs, seen, strict=True):
            found = audit.lapses(standard, _watched(each, standard.signal.id, run.end), own_too=own_too)
            if run.leaves_phases_uncalled(standard):
                found = [lapse for lapse in found if lapse.code != red_too_long.code]
            by_run.append(found)
        return by_run

    def _standard(self, signal: Signal) -> Standard:
        ran = {switch.program for each in self._own_lights for switch in each.get(signal.id, ())}
        programs = self._own.programs(signal.id, sorted(ran))
        return Standard(signal, programs, self._tolerance, foes=self._own.foes.get(signal.id, ()))

    @cached_property
    def _own(self) -> OwnPrograms:
        return OwnPrograms(self._streets)

    @cached_property
    def _own_lights(self) -> list[Lights]:
        return watch_all(self._streets, self._runs)


def _watched(seen: Lights, signal: str, end: float) -> Watched:
    own = seen.get(signal, [])
    switches = [now.time for before, now in pairwise(own) if now.program != before.program]
    return Watched([(switch.time, switch.state) for switch in own], end, switches)
