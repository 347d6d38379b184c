"""The scenario that a command's options name."""

from collections.abc import Sequence
from pathlib import Path

from sumo_busband.cli.commands import Given
from sumo_busband.cli.console import note
from sumo_busband.errors import InputError
from sumo_busband.options import Inputs
from sumo_busband.runtime.files.output import check_outputs
from sumo_busband.scenario.reader import Scenario, read_scenario


def read_input(given: Given, outputs: Sequence[Path], strict: bool = True) -> Scenario:
    """Refuses `outputs` that cannot be written, before any long work. Unless `strict`, there may be nothing to plan."""
    inputs = Inputs.among(given)
    if inputs.scenario is None and inputs.net_file is None:
        raise InputError("no scenario was given; name a .sumocfg or a network file, or see --help")
    named = [inputs.scenario, inputs.net_file, inputs.selection, *inputs.route_files, *inputs.additional_files]
    check_outputs(outputs, [*named, given.get("configuration_file"), *sum(given.get("plans", ()), ())])
    keywords = dict(vars(inputs))
    scenario = read_scenario(keywords.pop("scenario"), **keywords, strict=strict)
    check_outputs(outputs, scenario.network.sources)
    if scenario.discovered:
        note(scenario.discovered)
    return scenario
