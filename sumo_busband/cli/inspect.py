"""`inspect`: show everything that was read from a scenario or derived from it, for an engineer to check."""

from sumo_busband.cli import console
from sumo_busband.cli.commands import Given, JsonOutput
from sumo_busband.cli.inputs import read_input
from sumo_busband.output.inspection import scenario_json
from sumo_busband.output.inspection_text import scenario_text
from sumo_busband.output.results import json_bytes
from sumo_busband.runtime.files.output import write_file


def run(given: Given) -> None:
    outputs = JsonOutput.among(given)
    verbose = given.get("verbose", False)
    with console.progress(verbose) as progress:
        console.announce(progress, "Reading the scenario")
        scenario = read_input(given, outputs.files, strict=False)
    if outputs.json:
        write_file(outputs.json, json_bytes(scenario_json(scenario)))
    print(scenario_text(scenario, whole=verbose, width=console.terminal_width()))
