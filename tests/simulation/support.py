"""Helpers of the simulation tests, among them plain SUMO as their oracle."""

import subprocess
import sys
import time
import xml.etree.ElementTree as ET
from collections.abc import Callable
from pathlib import Path
from statistics import fmean

import psutil

from sumo_busband.evaluation import Row
from sumo_busband.options import Conditions
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.job import Result
from sumo_busband.simulation.scores import make_row
from sumo_busband.sumo.binaries import binary

COMMAND = (sys.executable, "-m", "sumo_busband")


def edit(path: Path, old: str, new: str) -> None:
    assert old in path.read_text()
    path.write_text(path.read_text().replace(old, new))


def simulate(pool: Executor, config: Path, record=("buses",), seed: int = 1, **conditions) -> Result:
    bench = Bench(read_scenario(config), Conditions(**conditions))
    ((_, result),) = pool.run([bench.job(bench.variant(), seed, record)])
    return result


def row_of(pool: Executor, config: Path, **conditions) -> Row:
    result = simulate(pool, config, ["traces"], **conditions)
    return make_row("as-is", [result], read_scenario(config).network.lines, {}, None)


def plain_trips(config: Path, seed: int, end: float, *options: str) -> list[dict[str, str]]:
    """Every vehicle's trip information from a run of plain SUMO."""
    output = config.with_name("plain-trips.xml")
    command = [binary("sumo"), "-c", config, "--seed", str(seed), "--end", str(end), "--tripinfo-output", output]
    command += ["--tripinfo-output.write-unfinished", "--tripinfo-output.write-undeparted", *options]
    subprocess.run(command, check=True, capture_output=True)
    return [trip.attrib for trip in ET.parse(output).iter("tripinfo")]


def plain_measures(trips: list[dict[str, str]]) -> dict[str, float]:
    def delays(is_bus: bool) -> list[float]:
        return [float(t["timeLoss"]) + float(t["departDelay"]) for t in trips if (t["vType"] == "bus") == is_bus]

    buses, cars = delays(True), delays(False)
    return {
        "buses": len(buses),
        "cars": len(cars),
        "bus_delay": fmean(buses),
        "car_delay": fmean(cars),
        "person_delay": (30 * sum(buses) + 1.2 * sum(cars)) / (30 * len(buses) + 1.2 * len(cars)),
        "bus_halts": fmean(int(trip["waitingCount"]) for trip in trips if trip["vType"] == "bus"),
    }


def wait_for(condition: Callable[[], object], seconds: float = 60):
    """The condition's first true value."""
    deadline = time.monotonic() + seconds
    while not (value := condition()):
        assert time.monotonic() < deadline, "waited in vain"
        time.sleep(0.02)
    return value


def is_alive(process: psutil.Process) -> bool:
    try:
        return process.is_running() and process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
