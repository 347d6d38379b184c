"""`check`: judge the lights of a plan against the scenario's own, with no traffic run."""

from sumo_busband.cli import console
from sumo_busband.cli.commands import Checking, Given, JsonOutput, one_plan
from sumo_busband.cli.inputs import read_input
from sumo_busband.output.judgements import judgement_text
from sumo_busband.output.results import json_bytes, judgement_json
from sumo_busband.runtime.files.output import write_file
from sumo_busband.simulation.check import check

BREACH = 3
"""The exit status."""


def run(given: Given) -> int | None:
    outputs = JsonOutput.among(given)
    files = one_plan(given, "check judges one plan; join its files by commas, or check each plan in turn")
    verbose = given.get("verbose", False)
    with console.progress(verbose) as progress:
        console.announce(progress, "Reading the scenario")
        scenario = read_input(given, outputs.files, strict=False)
        console.announce(progress, "Checking the lights in SUMO")
        judgement = check(scenario, files, walking_speed=Checking.among(given).walking_speed)
    if outputs.json:
        write_file(outputs.json, json_bytes(judgement_json(judgement)))
    print(judgement_text(judgement, ",".join(map(str, files)), verbose))
    return BREACH if judgement.breaches else None
