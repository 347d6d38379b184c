"""Reads anyone's plan back from its additional files."""

import warnings
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from os import PathLike
from pathlib import Path

from sumo_busband.errors import BusbandWarning, InputError
from sumo_busband.findings import Finding
from sumo_busband.network import Network
from sumo_busband.scenario.controllers import CONTROL_TAGS, Controllers
from sumo_busband.scenario.net_file import read_roads
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import RefusalError, pack_streets
from sumo_busband.sumo.config import is_config
from sumo_busband.sumo.lights import spells, watch
from sumo_busband.sumo.outputs import Switch
from sumo_busband.sumo.plan_file import TRANSITION
from sumo_busband.wording import reading

_IGNORED_OFFSETS = {reading.offset_of_idle_program.code, reading.offset_of_actuated_program.code}

File = str | PathLike[str]
Files = File | Iterable[File]
"""One plan: an additional file, or several that are loaded together."""

ONE_CHANGE_OF_PLAN = 300.0
"""Signals that switch their programs within so many seconds of the first do so for the same period."""
MINUTE = 60.0
"""No period is shorter."""
MOST_PERIODS = 24


def plan_paths(files: Files) -> tuple[Path, ...]:
    if isinstance(files, str | PathLike):
        return (Path(files),)
    return tuple(map(Path, files))


def has_element(paths: Iterable[Path], *tags: str) -> bool:
    return any(True for path in paths for _ in xml.elements(path, tags))


def _refuse_other_files(paths: Sequence[Path]) -> None:
    """One of a plan's files may hold only detectors. A plan that changes nothing is an empty additional file."""
    advice = "give the additional file with the signal programs"
    has_programs = False
    for path in paths:
        root = xml.root_tag(path)
        if is_config(path):
            raise InputError(f"{path}: is a configuration, not a plan, and scenarios cannot be compared; {advice}")
        if root == "net":
            raise InputError(f"{path}: is a network, not a plan; {advice}")
        if has_element([path], *CONTROL_TAGS):
            has_programs = True
        elif not root.startswith("add"):
            raise InputError(f"{path}: holds <{root}> and no signal program, so it is no plan; {advice}")
    if not has_programs and any(xml.document(path).find("*") is not None for path in paths):
        raise InputError(f"{', '.join(map(str, paths))}: holds no signal program, so it is no plan; {advice}")


def apply_plan(scenario: Scenario, paths: Iterable[str | Path]) -> Network:
    """The scenario's network under the timings of these additional files, whoever made them.

    Warns of an offset that SUMO would silently ignore.
    """
    network = scenario.network
    signals, findings = read_signals(scenario, plan_paths(paths), network.begin, network.end)
    for finding in findings:
        if finding.code in _IGNORED_OFFSETS and finding not in network.findings:
            warnings.warn(finding.message, BusbandWarning, stacklevel=2)
    return network.with_signals(signals.get(name) or _switched_off(old) for name, old in network.signals.items())


def read_signals(
    scenario: Scenario, paths: Sequence[Path], begin: float, end: float
) -> tuple[dict[str, Signal], list[Finding]]:
    """The programs that run for most of this time once the files are loaded, and what is to be said of them."""
    _refuse_other_files(paths)
    setup = replace(scenario.setup, additional_files=(*scenario.additional_files, *paths))
    controllers = Controllers(setup, read_roads(setup.net_file, included=[]))
    for path in setup.additional_files:
        for element in xml.elements(path, CONTROL_TAGS):
            controllers.add(element)
    try:
        return controllers.signals(pack_streets(setup), begin, end, selected=None)
    except RefusalError as refusal:
        raise InputError(f"{', '.join(map(str, paths))}: SUMO refuses it ({refusal}); mend the file") from None


def networks_by_period(
    scenario: Scenario, paths: Sequence[File], spans: Sequence[tuple[float, float]]
) -> list[Network]:
    """The scenario's network with the programs that run for most of each period, once these files are loaded."""
    networks = []
    for begin, end in spans:
        narrowed = replace(scenario, network=replace(scenario.network, begin=begin, end=end))
        networks.append(apply_plan(narrowed, map(Path, paths)))
    return networks


def periods_of(scenario: Scenario, plans: Iterable[Sequence[Path]]) -> list[tuple[float, float]]:
    """The times of day for which the schedules in these plans' files run other programs. There are none, or several."""
    network = scenario.network
    changes = sorted(
        (time, (number, signal))
        for number, paths in enumerate(plans)
        for time, signal in _changes_of_program(scenario, paths)
    )
    starts: list[float] = []
    changed: set[tuple[int, str]] = set()
    for time, signal in changes:
        if not network.begin + MINUTE <= time <= network.end - MINUTE:
            continue
        if not starts or time >= starts[-1] + (MINUTE if signal in changed else ONE_CHANGE_OF_PLAN):
            starts.append(time)
            changed.clear()
        changed.add(signal)
    if len(starts) >= MOST_PERIODS:
        message = f"programs are switched {len(starts)} times, so only those that run longest are drawn"
        warnings.warn(f"{message}; choose a shorter time with -b and -e", BusbandWarning, stacklevel=2)
        return []
    return list(pairwise([network.begin, *starts, network.end])) if starts else []


def _changes_of_program(scenario: Scenario, paths: Sequence[Path]) -> Iterator[tuple[float, str]]:
    """The time and the signal of each."""
    scheduled = {each.get("junctionID", "") for path in paths for each in xml.elements(path, ["wautJunction"])}
    if not scheduled:
        return
    try:
        lights = watch(pack_streets(scenario.setup).with_additional_files(paths), scenario.network.end)
    except RefusalError:
        return  # `apply_plan` says why
    for signal in scheduled:
        yield from ((time, signal) for time in _starts_of_periods(lights.get(signal, [])))


def _starts_of_periods(switches: Sequence[Switch]) -> Iterator[float]:
    """A transition of ours belongs to the period that it leads to.

    It waits for the end of a phase, so that period is taken to have begun on the minute before. One that only takes
    over from a program that has just started begins no further period.
    """
    for before, now in pairwise(spells(switches)):
        if TRANSITION in now.program:
            if now.start - before.start >= ONE_CHANGE_OF_PLAN or before.start == switches[0].time:
                yield now.start // MINUTE * MINUTE
        elif TRANSITION not in before.program:
            yield now.start


def _switched_off(signal: Signal) -> Signal:
    """Stands for a signal that has a program in the scenario, and none under the plan."""
    first = signal.phases[0]
    dark = replace(first, duration=signal.cycle, state="O" * len(first.state))
    return replace(signal, phases=(dark,), control="fixed", locked="it is switched off")
