"""Reads anyone's plan back from its additional files."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from sumo_busband.errors import BusbandWarning, InputError
from sumo_busband.network import Network
from sumo_busband.scenario.controllers import CONTROL_TAGS, Controllers
from sumo_busband.scenario.net_file import read_roads
from sumo_busband.scenario.reader import Scenario
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import RefusalError, pack_streets
from sumo_busband.wording import reading

_IGNORED_OFFSETS = {reading.offset_of_idle_program.code, reading.offset_of_actuated_program.code}


def apply_plan(scenario: Scenario, paths: Iterable[str | Path]) -> Network:
    """The scenario's network under the timings of these additional files, whoever made them.

    Warns of an offset that SUMO would silently ignore.
    """
    network = scenario.network
    plans = [Path(path) for path in paths]
    setup = replace(scenario.setup, additional_files=(*scenario.additional_files, *plans))
    controllers = Controllers(setup, read_roads(setup.net_file, included=[]))
    for path in setup.additional_files:
        if path in plans and xml.root_tag(path) == "net":
            raise InputError(f"{path}: is a network, not a plan; give the additional file with the programs")
        for element in xml.elements(path, CONTROL_TAGS):
            controllers.add(element)
    try:
        signals, findings = controllers.signals(pack_streets(setup), network.begin, network.end, selected=None)
    except RefusalError as refusal:
        raise InputError(f"{', '.join(map(str, plans))}: SUMO refuses it ({refusal}); mend the file") from None
    for finding in findings:
        if finding.code in _IGNORED_OFFSETS and finding not in network.findings:
            warnings.warn(finding.message, BusbandWarning, stacklevel=2)
    return network.with_signals(signals.get(name) or _switched_off(old) for name, old in network.signals.items())


def _switched_off(signal: Signal) -> Signal:
    """Stands for a signal that has a program in the scenario, and none under the plan."""
    first = signal.phases[0]
    dark = replace(first, duration=signal.cycle, state="O" * len(first.state))
    return replace(signal, phases=(dark,), control="fixed", locked="it is switched off")
