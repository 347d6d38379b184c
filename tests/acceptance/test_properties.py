"""What holds for every plan, on seeded random networks. The judge is SUMO, asked through TraCI."""

import json
import os
import re
import shutil
import subprocess
import sys
from contextlib import contextmanager
from dataclasses import replace
from itertools import pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple

import pytest
import traci
from lxml import etree
from sumolib.miscutils import getFreeSocketPort

from sumo_busband.sumo.binaries import binary, environment
from tools.scenarios import draw_corridor, grid

pytestmark = pytest.mark.slow

MODELS = ("auto", "m1", "m2", "maxband", "multiband")
WATCHED = range(300, 600)
"""Simulation seconds, after the first cycles, in which a coordinated program finds its beat."""


def random_network(folder, seed):
    """In turn: a corridor, one with unequal cycles, a grid, and an actuated corridor with bus lanes."""
    random, kind = Random(seed), seed % 4
    if kind == 2:
        return grid(folder, 2, seed, lines=4 if seed == 2 else 6, regular=True, end=600)
    traffic = {"cars": random.choice([200, 500]), "buses": random.choice([12, 40]), "dwell_sd": random.choice([0, 8])}
    road = draw_corridor(3, seed, cycle=80, regular=True, actuated=kind == 3, bus_lanes=kind == 3, end=600, **traffic)
    if kind == 1:
        road = replace(road, junctions=[replace(j, cycle=random.randint(80, 100)) for j in road.junctions])
    return road.write(folder)


class Watched(NamedTuple):
    """By signal: the phases of the running program, its state in each watched second, and its edges by state index."""

    phases: dict
    states: dict
    links: dict


@contextmanager
def connected(config, plan_file):
    port, files = getFreeSocketPort(), f"{config.parent / 'stops.add.xml'},{plan_file}"
    command = [binary("sumo"), "-c", config, "-a", files, "--no-step-log", "-W", "--remote-port", str(port)]
    with subprocess.Popen(command, env=environment()) as process:
        try:
            sumo = traci.connect(port, numRetries=1000, proc=process, waitBetweenRetries=0.03)
            yield sumo
            sumo.close()
        finally:
            process.kill()


def watch(config, plan_file):
    with connected(config, plan_file) as sumo:
        lights, edge = sumo.trafficlight, sumo.lane.getEdgeID
        states = {name: [] for name in lights.getIDList()}
        for time in WATCHED:
            sumo.simulationStep(time + 1.0)  # what shows now is what ruled the second before
            for name, shown in states.items():
                shown.append(lights.getRedYellowGreenState(name))
        running = {
            name: next(p.phases for p in lights.getAllProgramLogics(name) if p.programID == lights.getProgram(name))
            for name in states
        }
        links = {name: [(edge(a), edge(b)) for ((a, b, _),) in lights.getControlledLinks(name)] for name in states}
        return Watched(running, states, links)


def assert_lawful(config, seen):
    for program in etree.parse(next(config.parent.glob("*.net.xml"))).iter("tlLogic"):
        phases = seen.phases[program.get("id")]
        assert [phase.state for phase in phases] == [old.get("state") for old in program.iter("phase")]
        for old, new in zip(program.iter("phase"), phases, strict=True):
            if "y" in new.state or "G" not in new.state:
                assert new.duration == new.minDur == new.maxDur == float(old.get("duration"))
            else:
                assert float(old.get("minDur", 5)) <= min(new.duration, new.minDur)
                assert new.duration <= float(old.get("maxDur", "inf"))


def assert_bands_are_green(config, results, seen):
    """Every whole second of a band is green for the line, and its centre moves on at the line's travel time."""
    cycles = {signal["id"]: signal["cycle"] for signal in results["signals"]}
    flows = etree.parse(config.parent / "buses.rou.xml").iter("flow")
    routes = {flow.get("line"): set(pairwise(flow.find("route").get("edges").split())) for flow in flows}
    for line in results["lines"]:
        for passage in line["passages"]:
            name, cycle = passage["signal"], cycles[passage["signal"]]
            inside = [
                state
                for time, state in zip(WATCHED, seen.states[name], strict=True)
                if (time - passage["band_start"]) % cycle + 1 <= passage["band_width"]
            ]
            assert len(inside) >= (int(passage["band_width"]) - 1) * (len(WATCHED) // cycle)
            if line["vehicle_class"] == "bus":
                ways = [[index for index, link in enumerate(seen.links[name]) if link in routes[line["id"]]]]
            else:
                ways = [[index] for index in range(len(seen.links[name]))]
            assert any(all(any(state[index] in "Gg" for index in way) for state in inside) for way in ways)
        for here, there in pairwise(line["passages"]):
            if not here["break_reason"] and here["band_width"] and there["band_width"]:
                first, second = (passage["band_start"] + passage["band_width"] / 2 for passage in (here, there))
                turns = (first + here["travel_time"] - second) / cycles[here["signal"]]
                assert turns == pytest.approx(round(turns), abs=1e-4)


def plan(busband, config, *options):
    finished = busband(config, "--no-confirm", "--json", "plan.json", *options)
    assert finished.status == 0, finished.err
    return json.loads(Path("plan.json").read_bytes())


@pytest.mark.parametrize(
    ("seed", "options"),
    [
        *((seed, f"--model {MODELS[seed // 4]}") for seed in (*range(4), 5, 6, 8, 9, 11, 14, 19)),
        (21, "--retime"),
        (23, "--retime --cycle 60:64"),
        (27, "--fixed-time"),
        (24, "--model m1 --cycle 60:70"),
    ],
)
def test_every_plan_is_lawful_runs_in_sumo_and_has_its_bands(busband, tmp_path, seed, options):
    config = random_network(tmp_path / "town", seed)
    limit = ["--time-limit", 1] if config.stem == "grid" else []  # a proof is slow there, and beside the point
    results = plan(busband, config, *options.split(), *limit)
    seen = watch(config, tmp_path / "busband.add.xml")
    assert_lawful(config, seen)
    assert_bands_are_green(config, results, seen)
    if "--model" in options and "auto" not in options:
        assert any(passage["band_width"] > 5 for line in results["lines"] for passage in line["passages"])


def rewrite(folder, change):
    for path in folder.glob("*.xml"):
        path.write_text(change(path.read_text()))


def rename(config):
    """Reverses the alphabetical order of signals, edges, stops and lines."""
    names = {"S1": "Zoo", "S2": "Mill", "S3": "Abbey", "east": "9", "west": "1", "x1": "xB", "x2": "xA"}
    rewrite(config.parent, lambda text: re.sub("|".join(names), lambda found: names[found[0]], text))


def reorder(config):
    config.write_text(config.read_text().replace("buses.rou.xml,cars.rou.xml", "cars.rou.xml,buses.rou.xml"))
    for name, tag in (("buses.rou.xml", "flow"), ("stops.add.xml", "busStop")):
        tree = etree.parse(config.parent / name)
        tree.getroot().extend(reversed(tree.findall(tag)))
        tree.write(config.parent / name)


def shift(config):
    rewrite(config.parent, lambda text: re.sub(r'offset="(\d+)"', lambda found: f'offset="{int(found[1]) + 37}"', text))


@pytest.mark.parametrize(("seed", "model"), [(4, "m2"), (2, "m1"), (12, "multiband")])
def test_names_file_order_and_a_common_shift_change_no_optimum(busband, tmp_path, seed, model):
    config = random_network(tmp_path / "town", seed)
    original = plan(busband, config, "--model", model)
    assert original["status"] == "optimal"
    for change in (rename, reorder, shift):
        twin = shutil.copytree(config.parent, tmp_path / change.__name__) / config.name
        change(twin)
        results = plan(busband, twin, "--model", model)
        assert results["objective"] == pytest.approx(original["objective"], rel=1e-4), change.__name__


@pytest.mark.parametrize("model", ["auto", "m1"])
def test_the_same_input_gives_the_same_plan_byte_for_byte(tmp_path, model):
    """In new processes, which order their sets differently."""
    config = random_network(tmp_path / "town", 2)
    plans = []
    for hash_seed in "12":
        command = [sys.executable, "-m", "sumo_busband", config, "--model", model, "-o", tmp_path / hash_seed]
        subprocess.run(command, env=os.environ | {"PYTHONHASHSEED": hash_seed}, check=True, capture_output=True)
        plans.append((tmp_path / hash_seed).read_bytes())
    assert plans[0] == plans[1]
    assert b"<tlLogic" in plans[0]
