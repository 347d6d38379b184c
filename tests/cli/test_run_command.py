"""The printed command runs in a shell, whatever the files are called, or else the name is refused."""

import os
import subprocess
from dataclasses import replace
from pathlib import Path

import pytest

from sumo_busband import InputError, read_scenario
from sumo_busband.cli.commands import PlanOutputs
from sumo_busband.cli.run_command import run_command
from sumo_busband.sumo import binaries
from tests import town

pytestmark = [pytest.mark.slow, pytest.mark.skipif(os.name != "posix", reason="the shell is POSIX's")]


@pytest.fixture(scope="module")
def in_folder_with_comma(tmp_path_factory):
    return read_scenario(town.write(tmp_path_factory.mktemp("home") / "Main St, east", end=10))


@pytest.mark.parametrize("plan", ["plan.add.xml", "~plan.add.xml", " plan.add.xml", "Main St, east/plan.add.xml"])
def test_sumo_loads_the_plan_by_the_printed_command(in_folder_with_comma, monkeypatch, plan):
    monkeypatch.chdir(in_folder_with_comma.config.parents[1])
    log = Path(plan).resolve().with_name("lights.xml")
    log.unlink(missing_ok=True)
    Path(plan).write_text('<additional><timedEvent type="SaveTLSStates" dest="lights.xml"/></additional>')
    command = run_command(in_folder_with_comma, PlanOutputs(output_file=Path(plan)), net_file=None)
    subprocess.run(command, shell=True, check=True, env=binaries.environment(), capture_output=True)
    assert log.exists()


@pytest.mark.parametrize(
    ("outputs", "refused"),
    [
        ({"output_file": "a,b.add.xml"}, "a,b.add.xml"),
        ({"output_file": "${HOME}.add.xml"}, "HOME"),
        ({"output_file": "c,d/plan.add.xml"}, "c,d/plan.add.xml"),
        ({"config_output": "plan.sumocfg"}, "town.net.xml"),
    ],
)
def test_a_path_that_sumo_cannot_be_given_is_refused(in_folder_with_comma, monkeypatch, tmp_path, outputs, refused):
    monkeypatch.chdir(tmp_path)
    named = replace(PlanOutputs(), **{name: Path(path) for name, path in outputs.items()})
    with pytest.raises(InputError, match=f"{refused}.*: SUMO could not load it"):
        run_command(in_folder_with_comma, named, net_file=None)
