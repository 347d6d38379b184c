"""What release f43947e wrote still opens, and all its keys and columns are still written."""

import json
import shutil
from pathlib import Path

import pytest
from lxml import etree

from sumo_busband import read_scenario
from sumo_busband.scenario.plan_reader import apply_plan
from tests.released.support import keys
from tools.make_networks import NETWORKS

pytestmark = pytest.mark.slow

SAMPLES = Path(__file__).parent / "f43947e"


@pytest.fixture
def stored(tmp_path):
    """A copy of the samples, as far from a copy of their scenario as when they were written."""
    shutil.copytree(NETWORKS / "crossing", tmp_path / "networks" / "crossing")
    return shutil.copytree(SAMPLES, tmp_path / "tests" / "released" / "f43947e")


def assert_nothing_is_missing(stored, name):
    old, new = (json.loads((folder / f"{name}.json").read_bytes()) for folder in (SAMPLES, stored))
    assert (new["format"], keys(old) - keys(new)) == (1, set())
    old, new = ((folder / f"{name}.csv").read_text().splitlines()[0].split(",") for folder in (SAMPLES, stored))
    assert set(old) <= set(new)


@pytest.mark.parametrize(("command", "name"), [("plan", "plan"), ("validate", "validation")])
def test_a_saved_configuration_runs_and_gives_every_key_and_column(busband, stored, command, name):
    for suffix in ("json", "csv"):
        (stored / f"{name}.{suffix}").unlink()
    assert busband(command, "-c", stored / f"{command}.cfg").status == 0
    assert_nothing_is_missing(stored, name)


def test_inspect_gives_every_key(busband, crossing_config):
    busband("inspect", crossing_config, "-e", 30, "--json", "read.json")
    assert set((SAMPLES / "inspect.keys").read_text().split()) <= keys(json.loads(Path("read.json").read_bytes()))


def test_a_plan_is_read_back_with_the_timings_of_its_json(crossing_config):
    signals = apply_plan(read_scenario(crossing_config), [SAMPLES / "plan.add.xml"]).signals
    assert len(etree.parse(SAMPLES / "plan.add.xml").findall("tlLogic")) > 1
    for signal in json.loads((SAMPLES / "plan.json").read_bytes())["signals"]:
        durations = tuple(phase["duration"] for phase in signal["phases"])
        assert (signals[signal["id"]].offset, signals[signal["id"]].durations) == (signal["offset"], durations)


def test_an_old_store_loses_no_file_and_its_runs_are_made_again(busband, stored):
    status, out, _ = busband(
        "study", stored / "study.toml", "-o", stored / "study.csv", "--json", stored / "study.json"
    )
    assert (status, "Wrote 2 runs" in out, "0 of them were already" in out) == (0, True, True)
    assert all(
        (stored / "study.runs" / old.name).read_bytes() == old.read_bytes()
        for old in (SAMPLES / "study.runs").iterdir()
    )
    assert_nothing_is_missing(stored, "study")
