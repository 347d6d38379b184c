"""Every way of giving an option follows from its one declaration."""

import inspect
import json
import re
from dataclasses import replace
from pathlib import Path

import pytest

import sumo_busband
from sumo_busband.cli.commands import COMMANDS
from sumo_busband.options import Banding, Conditions, Execution, Inputs, Options, Refining, Sample
from sumo_busband.study.file import read_study
from tests.bands.streets import corridor

DECLARED = {
    name: option
    for each in (Inputs, Options, Refining, Execution, Conditions, Sample)
    for name, option in each.declared().items()
}


@pytest.mark.parametrize(
    ("function", "names"),
    [
        ("optimize", Options.declared()),
        ("read_scenario", Inputs.declared().keys() - {"scenario"}),
        ("validate", {"jobs", "scheduler", "seeds", *Banding.declared()} - Conditions.declared().keys()),
        ("refine", {"refine_runs", *Execution.declared()}),
        ("run_study", Execution.declared()),
    ],
)
def test_a_public_function_names_each_of_its_options_with_the_declared_default(function, names):
    parameters = inspect.signature(getattr(sumo_busband, function)).parameters
    named = {
        name: parameter.default for name, parameter in parameters.items() if name in DECLARED and name != "scenario"
    }
    assert named == {name: DECLARED[name].default for name in names}, f"give {function}() a keyword for each option"
    assert all(parameters[name].annotation is not inspect.Parameter.empty for name in names)


def test_the_manual_has_every_option():
    manual = " ".join(page.read_text(encoding="utf-8") for page in (Path(__file__).parents[2] / "docs").glob("*.md"))
    options = {name for command in COMMANDS.values() for name, each in command.options.items() if not each.positional}
    assert options <= {flag.replace("-", "_") for flag in re.findall(r"--([a-z-]+)", manual)}, (
        "add it to docs/reference.md"
    )


def test_a_study_may_spell_values_as_the_command_line_does(tmp_path, corridor_config):
    lines = (
        f"scenarios = '{corridor_config}'",
        "models = 'm1'",
        "seeds = '1-3,7'",
        "warmup = '0:01:00'",
        "[plan]",
        "cycle = '60:90'",
    )
    (tmp_path / "study.toml").write_text("\n".join(lines))
    study = read_study(tmp_path / "study.toml")
    assert (study.seeds, study.conditions, study.plan_options) == ((1, 2, 3, 7), {"warmup": 60}, {"cycle": (60, 90)})


@pytest.mark.slow
def test_other_commands_read_what_planning_saved_and_leave_its_outputs_alone(busband, corridor_config):
    busband(
        corridor_config,
        "--model",
        "auto",
        "--no-confirm",
        "--cycle",
        80,
        "-e",
        300,
        "--json",
        "plan.json",
        "-C",
        "plan.cfg",
    )
    busband("-c", "plan.cfg")
    planned = Path("plan.json").read_bytes()
    assert "0 to 300 s" in busband("inspect", "-c", "plan.cfg").out
    status, _, err = busband("validate", "-c", "plan.cfg", "busband.add.xml", "--seeds", 1, "--csv", "runs.csv")
    assert (status, "left out: json, cycle" in err, Path("plan.json").read_bytes()) == (0, True, planned)
    assert "busband.add.xml" in Path("runs.csv").read_text()


@pytest.mark.slow
def test_cars_may_count_for_nothing_in_every_command(busband, corridor_config):
    words = corridor_config, "--car-load", 0, "--seeds", 1, "--report", "report.html", "--json", "out.json"
    assert busband("validate", *words).status == 0
    (row,) = json.loads(Path("out.json").read_bytes())["rows"]
    assert row["person_delay"] == pytest.approx(row["bus_delay"])
    assert busband(*words, "--validate").status == 0


def test_a_network_keeps_its_loads_unless_others_are_given():
    network = replace(corridor(80, [40, 40], [40]), bus_load=55, car_load=2)
    for options, loads in (({}, (55, 2)), ({"bus_load": 10}, (10, 2))):
        planned = sumo_busband.optimize(network, "m1", **options).planned.network
        assert (planned.bus_load, planned.car_load) == loads
