"""`validate` as a user calls it."""

import csv
import json
import shutil
import subprocess

import pytest
from pytest import approx

from sumo_busband.cli.main import main
from tests.simulation.support import COMMAND, plain_measures, plain_trips
from tools.scenarios import Corridor, Junction

pytestmark = pytest.mark.slow


def test_a_hand_made_plan_is_scored_as_plain_sumo_scores_it(own_config, monkeypatch, capsys):
    monkeypatch.chdir(own_config.parent)
    for file, signal in (("=first.xml", "S1"), ("second.xml", "S2")):
        own_config.with_name(file).write_text(f'<add><tlLogic id="{signal}" programID="0" offset="33"/></add>')
    words = [own_config.name, "=first.xml,second.xml", "--seeds", "3-4", "--json", "out.json", "--csv", "out.csv"]
    assert main(["validate", *words, "--jobs", "1"]) == 0

    results = json.loads(own_config.with_name("out.json").read_text())
    as_is, planned = results["rows"]
    assert (results["format"], results["seeds"], as_is["plan"]) == (1, [3, 4], "as-is")
    expected = plain_measures(plain_trips(own_config, 4, 2400, "-a", "stops.add.xml,=first.xml,second.xml"))
    assert {name: planned["runs"][1][name] for name in expected} == approx(expected, abs=0.01)
    assert planned["changes"]["bus_delay"]["mean"] == approx(planned["bus_delay"] - as_is["bus_delay"], abs=0.02)

    table = list(csv.DictReader(own_config.with_name("out.csv").read_text().splitlines()))
    assert [row["plan"] for row in table] == ["as-is", "'=first.xml,second.xml"]
    assert table[1]["bus_delay_verdict"] == planned["changes"]["bus_delay"]["verdict"]
    printed = capsys.readouterr()
    assert f"{planned['runs'][0]['buses']:.0f} buses" in printed.out
    assert "Simulating: 4 of 4" in printed.err


@pytest.mark.parametrize(
    ("words", "message"),
    [(["absent.xml"], "absent.xml"), (["--seeds", "5-1"], "'5-1' is neither a seed"), (["--jobs", "0"], "from 1 up")],
)
def test_bad_input_ends_with_status_2_and_no_file(corridor_config, tmp_path, capsys, words, message):
    assert main(["validate", str(corridor_config), *words, "--json", str(tmp_path / "out.json")]) == 2
    assert message in capsys.readouterr().err
    assert list(tmp_path.iterdir()) == []


@pytest.mark.skipif(not shutil.which("xvfb-run"), reason="sumo-gui needs a display, and xvfb-run is not installed")
def test_a_run_in_sumo_gui_measures_the_same(tmp_path):
    config = Corridor(60, [Junction(30)], [], cars=600, end=20).write(tmp_path)
    words = ["validate", config, "--gui", "--seeds", "1", "--json", tmp_path / "out.json"]
    subprocess.run(["xvfb-run", "-a", *COMMAND, *words], check=True, capture_output=True)
    (row,) = json.loads((tmp_path / "out.json").read_text())["rows"]
    expected = plain_measures(plain_trips(config, 1, 1820))
    assert {name: row[name] for name in expected} == approx(expected, abs=0.01)
