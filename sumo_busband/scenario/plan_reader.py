"""Reads anyone's plan back from its additional files."""

import warnings
from collections.abc import Iterable
from dataclasses import replace
from pathlib import Path

from sumo_busband.errors import BusbandWarning, InputError
from sumo_busband.network import Network
from sumo_busband.scenario.controllers import CONTROL_TAGS, Controllers
from sumo_busband.scenario.reader import Scenario
from sumo_busband.scenario.roads import read_roads
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import RefusalError, pack_streets


def apply_plan(scenario: Scenario, paths: Iterable[str | Path]) -> Network:
    """The scenario's network under the timings of these additional files, whoever made them.

    Warns of an offset that SUMO would silently ignore.
    """
    setup, network = scenario.setup, scenario.network
    controllers, plans = Controllers(setup, read_roads(setup.net_file, [])), [Path(path) for path in paths]
    for path in (*setup.additional_files, *plans):
        if path in plans and xml.root_tag(path) == "net":
            raise InputError(f"{path}: is a network, not a plan; give the additional file with the programs")
        for element in xml.elements(path, CONTROL_TAGS):
            controllers.add(element)
    try:
        streets = pack_streets(replace(setup, additional_files=(*setup.additional_files, *plans)))
        signals, findings = controllers.signals(streets, network.begin, network.end, None)
    except RefusalError as refusal:
        raise InputError(f"{', '.join(map(str, plans))}: SUMO refuses it ({refusal}); mend the file") from None
    for finding in findings:
        if finding.kind == "note" and finding not in network.findings:
            warnings.warn(finding.message, BusbandWarning, stacklevel=2)
    return network.with_signals(signals.get(name) or _switched_off(old) for name, old in network.signals.items())


def _switched_off(signal: Signal) -> Signal:
    dark = replace(signal.phases[0], duration=signal.cycle, state="O" * len(signal.phases[0].state))
    return replace(signal, phases=(dark,), control="fixed", locked="it is switched off")
