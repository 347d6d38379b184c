"""The planning command, from its arguments to its files."""

import json
import os
import shlex
import shutil
import signal
import subprocess
import sys
import threading
from pathlib import Path

import numpy as np
import pytest
from lxml import etree

from sumo_busband import InputError, optimize, read_scenario, validate
from tools.scenarios import Corridor, Junction
from tools.streets import run_sumo

pytestmark = pytest.mark.slow

EVERY_OUTPUT = {
    "-o": "plan.add.xml",
    "--net-output": "planned.net.xml",
    "--config-output": "planned.sumocfg",
    "--json": "plan.json",
    "--report": "plan.html",
    "--plot": "plan.svg",
    "--timing-sheet": "plan.csv",
}
BUS_SPEED = 13.89 - 0.3
"""The limit, less what SUMO's driver loses by dawdling."""
PAIR_SPACING = 40 * BUS_SPEED


@pytest.fixture(scope="module")
def pair(tmp_path_factory):
    """Two signals 40 s apart on an 80 s cycle. They show green together, so every bus meets a red at the second."""
    road = Corridor(80, [Junction(40), Junction(40)], [PAIR_SPACING], buses=18, end=800)
    return road.write(tmp_path_factory.mktemp("two signals"))


def halts(trips):
    return sum(int(trip.get("waitingCount")) for trip in etree.parse(trips).iter("tripinfo"))


def test_signals_half_a_cycle_apart_give_both_lines_the_whole_green(busband, pair):
    status, out, _ = busband(pair, "--model", "m1", "--json", "plan.json")
    results = json.loads(Path("plan.json").read_bytes())
    first, second = (signal["offset"] for signal in results["signals"])

    assert status == 0
    assert (first - second) % 80 == 40
    assert [results[key] for key in ("format", "model", "cycle", "status")] == [1, "m1", 80, "optimal"]
    assert results["bound"] == pytest.approx(results["objective"], abs=0.01)
    for line in results["lines"]:
        assert line["buses_per_hour"] == pytest.approx(18)
        assert [passage["band_width"] for passage in line["passages"]] == pytest.approx([40, 40], abs=0.5)
        assert [passage["travel_time"] for passage in line["passages"]] == [pytest.approx(40, abs=0.5), None]
    assert {line["id"] for line in results["lines"]} == {"east", "west"}
    assert "optimal for whole-second offsets" in out


@pytest.mark.parametrize("options", [[], ["--config-output", "ready.sumocfg"], ["-e", "0:10:00"]])
def test_the_printed_command_runs_the_plan(busband, pair, options):
    command = shlex.split(busband(pair, "--model", "m1", *options).out.splitlines()[-1], posix=os.name != "nt")
    subprocess.run([*command, "--tripinfo-output", "planned.xml"], check=True, capture_output=True)
    run_sumo("sumo", "-c", pair, "--tripinfo-output", "existing.xml")
    assert halts("planned.xml") <= halts("existing.xml") - 6


def test_every_output_is_written_and_nothing_else(busband, pair, tmp_path):
    before = {path: path.read_bytes() for path in pair.parent.iterdir()}
    status, out, _ = busband(pair, *(word for option in EVERY_OUTPUT.items() for word in option))
    assert status == 0
    assert {path.name for path in tmp_path.iterdir()} == set(EVERY_OUTPUT.values())
    assert {path: path.read_bytes() for path in pair.parent.iterdir()} == before
    assert "predicted" in out


def test_a_late_failure_leaves_the_old_outputs_as_they_were(busband, pair, tmp_path):
    if not Path("/dev/full").exists():
        pytest.skip("this system has no device that acts as a full disk")
    Path("busband.add.xml").write_text("old")
    status, _, err = busband(pair, "--model", "m1", "--net-output", "planned.net.xml", "--json", "/dev/full")
    assert status == 1
    assert "No space left" in err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("busband.add.xml", "old")]


def test_a_bare_network_finds_its_configuration_and_says_so(busband, pair):
    status, out, err = busband(pair.with_suffix(".net.xml"), "--model", "m1")
    assert status == 0
    assert pair.name in out + err


def test_validation_follows_the_plan_and_joins_its_json(busband, pair):
    status, out, err = busband(pair, "--model", "m1", "--validate", "--seeds", "1,2", "--jobs", "1", "--json", "p.json")
    existing, planned = json.loads(Path("p.json").read_bytes())["validation"]["rows"]
    assert status == 0
    assert planned["bus_delay"] < existing["bus_delay"] - 20
    assert "better" in out
    assert "Simulating" in err


def test_calibrating_measures_the_time_that_the_distance_takes(busband, pair):
    status, out, _ = busband(pair, "--model", "m1", "--calibrate", "--json", "plan.json")
    first = json.loads(Path("plan.json").read_bytes())["lines"][0]["passages"][0]
    assert status == 0
    assert first["travel_time"] == pytest.approx(PAIR_SPACING / BUS_SPEED, abs=1.5)
    assert "Notes:" in out


def test_validate_takes_a_plan_after_files_that_are_named_one_by_one(busband, pair):
    files = ["-n", pair.with_suffix(".net.xml"), "-r", pair.with_name("buses.rou.xml")]
    busband(*files, "--model", "m1")
    busband("validate", *files, "busband.add.xml", "--seeds", "1", "--jobs", "1", "--json", "runs.json")
    existing, planned = json.loads(Path("runs.json").read_bytes())["rows"]
    assert planned["bus_halts"] < existing["bus_halts"] - 0.5


def test_refining_leads_the_summary_with_its_verdict(busband, pair):
    status, out, _ = busband(pair, "--refine", "1", "--jobs", "1", "--json", "plan.json")
    findings = json.loads(Path("plan.json").read_bytes())["findings"]
    assert status == 0
    assert out.splitlines()[:2] == [finding["message"] for finding in findings if finding["kind"] == "verdict"]


def test_a_locked_signal_keeps_its_offset(busband, pair):
    busband(pair, "--model", "m1", "--lock", "S2", "--json", "plan.json")
    assert {s["id"]: s["offset"] for s in json.loads(Path("plan.json").read_bytes())["signals"]} == {"S1": 40, "S2": 0}


@pytest.mark.parametrize(
    ("words", "hint"),
    [
        ("--model m3x", "m1, m2"),
        ("--model MULTIBAND", "nearest is 'multiband'"),
        ("--modle m1", "nearest is '--model'"),
        ("--lines eats", "nearest is 'east'"),
        ("--lock S22", "nearest is 'S2'"),
        ("--plot a.svg --plot-line wets", "nearest is 'west'"),
        ("--plot a.gif", ".svg"),
        ("--cycle 5", "from 10"),
        ("--cycle 120:60", "60:120"),
        ("--cycle long", "60:120"),
        ("--time-limit 0", "above 0"),
        ("--refine -1", "above 0"),
        ("--reliability 90", "0.9"),
        ("--dwell-sd nan", "not a number"),
        ("--bus-load -3", "above 0"),
        ("--begin noon", "H:MM:SS"),
        ("--seeds 1,2", "--validate"),
        ("--validate --car-scale -1", "scale"),
        ("--validate --warmup 9999", "leaves nothing"),
        ("--validate --scheduler nowhere://", "no Dask scheduler"),
        ("--json lost/plan.json", "lost"),
        ("--json same.txt --report same.txt", "two outputs"),
        ("extra.xml", "too many"),
    ],
)
def test_a_wrong_option_is_refused_with_the_way_out(busband, pair, tmp_path, words, hint):
    status, out, err = busband(pair, "-v", *words.split())
    assert (status, out) == (2, "")
    assert hint in err.splitlines()[-1]
    assert err.count("error: ") == 1
    assert "Planning" not in err
    assert not list(tmp_path.iterdir())


def test_a_misspelt_command_gets_the_nearest(busband):
    assert "'validate'" in busband("valdiate", "city.sumocfg").err


def test_a_file_that_the_scenario_reads_is_never_an_output(busband, pair, tmp_path):
    folder = shutil.copytree(pair.parent, tmp_path / "town")
    before = (folder / "buses.rou.xml").read_bytes()
    assert busband(folder / pair.name, "--json", "town/../town/buses.rou.xml").status == 2
    assert (folder / "buses.rou.xml").read_bytes() == before


def test_ctrl_c_during_the_search_writes_the_best_plan_and_says_so(busband, grid_config):
    usual, done = signal.getsignal(signal.SIGINT), threading.Event()

    def press_once_the_search_listens():
        while not done.wait(0.001):
            if signal.getsignal(signal.SIGINT) is not usual:
                return signal.raise_signal(signal.SIGINT)
        return None

    threading.Thread(target=press_once_the_search_listens).start()
    status, out, _ = busband(grid_config, "--json", "plan.json", "--validate")
    done.set()
    results = json.loads(Path("plan.json").read_bytes())
    assert status == 0
    assert "cut short by an interrupt" in out
    assert (results["cut_short"], results["status"], results["validation"]) == ("interrupt", "feasible", None)
    run_sumo("sumo", "-c", grid_config, "-a", f"{grid_config.parent / 'stops.add.xml'},busband.add.xml", "-e", 1)


def test_help_loads_no_heavy_library():
    code = "import atexit, sys, sumo_busband.cli.main as m; atexit.register(lambda: print(*sys.modules)); m.main()"
    loaded = subprocess.run(
        [sys.executable, "-c", code, "--help"], capture_output=True, text=True, check=True
    ).stdout.split()
    assert not {"numpy", "scipy", "numba", "pyomo", "matplotlib", "traci", "dask", "rich"} & set(loaded)


def test_validate_refuses_a_reliability_out_of_range_before_any_run(busband, pair):
    status, _, err = busband("validate", pair, "--reliability", "90")
    assert (status, "such as 0.9" in err) == (2, True)


def test_the_api_takes_numpy_numbers_and_says_when_it_needs_the_network(pair):
    scenario = read_scenario(pair)
    assert optimize(scenario.network, "m1", cycle=np.int64(90)).cycle == 90
    assert validate(scenario, seeds=np.arange(1, 2), jobs=1).seeds == (1,)
    with pytest.raises(InputError, match="a Network is needed"):
        optimize(scenario)
