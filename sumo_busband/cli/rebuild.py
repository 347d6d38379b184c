"""`rebuild`: write an edited plan again, with switching rules that fit its timings."""

from sumo_busband.cli import console
from sumo_busband.cli.commands import Given, RebuildOutputs, one_plan
from sumo_busband.cli.inputs import read_input
from sumo_busband.errors import InputError
from sumo_busband.planning.rebuild import rebuild
from sumo_busband.sumo.plan_file import write_plan
from sumo_busband.wording.words import count


def run(given: Given) -> None:
    outputs = RebuildOutputs.among(given)
    files = one_plan(given, "rebuild takes one plan; join its files by commas")
    if not files:
        raise InputError("no plan was given; name the edited file after the scenario")
    if outputs.output_file is None:
        raise InputError("there is nowhere to write the rebuilt plan; add -o FILE")
    with console.progress(given.get("verbose", False)) as progress:
        console.announce(progress, "Reading the scenario")
        scenario = read_input(given, outputs.files, strict=False)
        console.announce(progress, "Rebuilding the rules")
        plan = rebuild(scenario, files)
        write_plan(plan, outputs.output_file)
    for finding in plan.findings:
        if finding.kind == "warning":
            console.note(f"warning: {finding.message}")
    with_rules = sum(signal.rules is not None for signal in plan.changed)
    print(f"Wrote {outputs.output_file}: {count(len(plan.changed), 'signal')}, {with_rules} with switching rules.")
    print("SUMO shows the timings that the plan states. No traffic was run; validate measures what they do.")
