"""The scenario that a command's options name."""

from collections.abc import Sequence
from pathlib import Path

from sumo_busband.cli.commands import Given
from sumo_busband.cli.console import note
from sumo_busband.errors import InputError
from sumo_busband.options import Conditions, Inputs
from sumo_busband.runtime.files.output import check_outputs
from sumo_busband.scenario.reader import Scenario, check_car_scale, read_scenario


def read_input(given: Given, outputs: Sequence[Path], strict: bool = True) -> Scenario:
    """Reads the scenario, and refuses `outputs` that cannot be written or that would replace an input.

    If `strict`, it also refuses a scenario in which there is nothing to plan.
    """
    inputs = Inputs.among(given)
    if inputs.scenario is None and inputs.net_file is None:
        raise InputError("no scenario was given; name a .sumocfg or a network file, or see --help")
    named = [inputs.scenario, inputs.net_file, inputs.selection, *inputs.route_files, *inputs.additional_files]
    named.append(given.get("configuration_file"))
    for plan_files in given.get("plans", ()):
        named += plan_files
    check_outputs(outputs, named)  # before reading, which may take long
    keywords = dict(vars(inputs))
    scenario = read_scenario(keywords.pop("scenario"), **keywords, strict=strict)
    check_outputs(outputs, scenario.network.sources)  # now with the files that those named in turn
    check_car_scale(scenario, given.get("car_scale", Conditions.car_scale))  # before planning, which may take long
    if scenario.discovered:
        note(scenario.discovered)
    return scenario
