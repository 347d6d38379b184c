"""Studies: the grid, the store, the study file, and a real Dask cluster."""

import csv
import subprocess
from dataclasses import replace
from pathlib import Path

import psutil
import pytest
from pytest import approx

from sumo_busband import make_plan
from sumo_busband.cli.main import main
from sumo_busband.errors import InputError
from sumo_busband.planning.optimize import optimize
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.simulation.validate import validate
from sumo_busband.study.file import read_study
from sumo_busband.study.grid import run_study
from tests.simulation.support import COMMAND, edit, is_alive, wait_for
from tools.local_cluster import local_cluster
from tools.scenarios import random_corridor

pytestmark = pytest.mark.slow

SMALL = 'title = "Straße"\nscenarios = ["scenario/corridor.sumocfg"]\nmodels = ["as-is"]\nseeds = [1, 2]\n'
MANY_SEEDS = SMALL.replace("[1, 2]", str(list(range(1, 9))))


@pytest.fixture
def study(own_config, tmp_path) -> Path:
    (path := tmp_path / "study.toml").write_text(SMALL, encoding="utf-8")
    return path


def stored_runs(store: Path) -> dict[str, int]:
    return {path.name: path.stat().st_mtime_ns for path in store.glob("run-*.json")}


def test_each_cell_gets_the_plan_for_its_own_dwell_spread(study, own_config, tmp_path):
    study.write_text(SMALL.replace('["as-is"]', '["m2"]\ndwell_sd = [0, 15]'), encoding="utf-8")
    rows = run_study(study, tmp_path / "store", jobs=1).rows
    assert [(row["dwell_sd"], row["seed"]) for row in rows] == [(0, 1), (0, 2), (15, 1), (15, 2)]
    scenario = read_scenario(own_config)
    plan = optimize(scenario.network, "m2", dwell_sd=15)
    (expected,) = validate(scenario, plan, seeds=[2], dwell_sd=15, jobs=1).rows[1].runs
    assert {name: rows[3][name] for name in expected} == approx(expected, abs=1e-4)


def test_each_period_is_scored_against_its_own_bands(study, tmp_path):
    """The scenario's own 60 s cycle runs for the first five minutes, and a plan on an 80 s cycle in each period."""
    config = random_corridor(tmp_path / "day", 3, cycle=60, cars=200, buses=40, regular=True, end=1500)
    text = SMALL.replace("scenario/", "day/").replace('["as-is"]', '["as-is", "m1"]').replace("[1, 2]", "[1]")
    study.write_text(f"{text}[plan]\ncycle = 80\nperiods = [300, 900, 1500, 2100]\n", encoding="utf-8")
    as_it_stands, planned = run_study(study, tmp_path / "store", jobs=1).rows

    scenario = read_scenario(config)
    plan = make_plan(scenario, model="m1", cycle=80, periods=(300, 900, 1500, 2100))
    (expected,) = validate(scenario, plan, seeds=[1], jobs=1).rows[1].runs
    assert {name: planned[name] for name in expected} == approx(expected, abs=1e-4)
    (expected,) = validate(scenario, periods=(300, 900, 1500), seeds=[1], jobs=1).rows[0].runs
    assert {name: as_it_stands[name] for name in expected} == approx(expected, abs=1e-4)


def test_only_runs_that_would_come_out_the_same_are_reused(study, own_config, tmp_path):
    def reused() -> int:
        return run_study(study, tmp_path / "store", jobs=1).reused

    assert (reused(), reused()) == (0, 2)
    study.write_text(SMALL.replace("[1, 2]", "[2, 3]"), encoding="utf-8")
    assert reused() == 1
    edit(own_config.with_name("buses.rou.xml"), 'vClass="bus"', 'vClass="bus" sigma="0"')
    assert reused() == 0
    next((tmp_path / "store").glob("run-*.json")).write_text("{")
    study.write_text(SMALL + "warmup = 100", encoding="utf-8")
    assert reused() == 0


def test_a_killed_study_resumes_without_repeating_or_losing_a_run(study, tmp_path, monkeypatch, capsys):
    study.write_text(MANY_SEEDS, encoding="utf-8")
    monkeypatch.chdir(tmp_path)
    with subprocess.Popen([*COMMAND, "study", study, "--jobs", "1"], stderr=subprocess.DEVNULL) as command:
        wait_for(lambda: len(stored_runs(tmp_path / "study.runs")) >= 2)
        command.kill()
    kept = stored_runs(tmp_path / "study.runs")
    assert len(kept) < 8
    assert not (tmp_path / "study.csv").exists()

    assert main(["study", str(study), "--jobs", "1"]) == 0
    assert f"{len(kept)} of them were already in" in capsys.readouterr().out
    assert stored_runs(tmp_path / "study.runs").items() >= kept.items()
    table = csv.DictReader((tmp_path / "study.csv").read_text().splitlines())
    assert [int(row["seed"]) for row in table] == list(range(1, 9))


def test_a_cluster_that_loses_a_worker_gives_the_pools_results(study, tmp_path):
    study.write_text(MANY_SEEDS, encoding="utf-8")
    with local_cluster(tmp_path) as cluster:
        victim, orphans = psutil.Process(cluster.workers[0].pid), []

        def kill_midway(stage: str, done: int, total: int) -> None:
            if stage == "runs" and done == 3:
                orphans.extend(victim.children(recursive=True))
                victim.kill()

        results = run_study(study, tmp_path / "cluster", scheduler=cluster.address, progress=kill_midway)
    assert orphans
    wait_for(lambda: not any(map(is_alive, orphans)), 10)
    assert len(results.rows) == 8
    assert results == run_study(study, tmp_path / "pool", jobs=1)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_study_file_reads_the_same_however_an_editor_saved_it(study, encoding):
    clean = read_study(study)
    study.write_bytes(SMALL.replace("\n", "\r\n").encode(encoding))
    assert read_study(study) == clean
    assert clean.title == "Straße"


def test_demand_levels_are_named_in_a_table(study):
    levels = "[scenarios.town]\nlow = \"scenario/corridor.sumocfg\"\nhigh = 'scenario\\corridor.sumocfg'"
    study.write_text(f'models = "m1"\nseeds = 1\n{levels}')
    low, high = read_study(study).sources
    assert (low.name, low.level, high) == ("town", "low", replace(low, level="high"))


@pytest.mark.parametrize(
    ("line", "message"),
    [
        ("warm_up = 900", "no key 'warm_up'; the nearest is 'warmup'"),
        ("[plan]\ntimelimit = 5", r"no key 'timelimit' in \[plan\]; the nearest is 'time_limit'"),
        ("[plan]\nwarmup = 5", "move it above"),
        ("release_in_band = true\n[plan]\nperiods = [0, 600]", "release_in_band .* cannot go with periods"),
        ("retime = true", r"move it under \[plan\]"),
        ("warmup = [900]", "must hold a number"),
        ("car_scale = [1, -1]", "car_scale: must be 0 or more, not -1"),
        ("dwell_sd = [5, 5]", "holds 5 twice"),
        ('dwell_sd = ["12/15"]', "not a number"),
        ('store = "C:\\work"', "Put paths in 'single quotes'"),
        ("seeds = [3]", r"5: 'seeds = .3.' is not valid TOML"),
    ],
)
def test_a_faulty_study_file_is_refused_before_any_work(study, tmp_path, line, message):
    study.write_text(f"{SMALL}{line}\n", encoding="utf-8")
    with pytest.raises(InputError, match=f"study.toml:.*{message}"):
        run_study(study, tmp_path / "store")
    assert not (tmp_path / "store").exists()


def test_the_published_experiments_have_the_published_size():
    first, second = (read_study(Path(__file__).parents[2] / "studies" / f"evaluation{n}.toml") for n in (1, 2))
    assert (len(first.sources), len(first.dwell_sds), len(first.seeds)) == (5, 3, 10)
    assert (len(second.sources), len(second.seeds), second.conditions["warmup"]) == (1, 10, 900)
