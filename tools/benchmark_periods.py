"""A retimed plan for each time of day against one retimed plan for all of it. Prints the table of docs/retiming.md.

python -m tools.benchmark_periods [--corridors 5] [--seeds 3] [--keep FOLDER]
"""

import argparse
import tempfile
from dataclasses import replace
from pathlib import Path
from statistics import fmean

import sumo_busband
from sumo_busband.builder.arterial import write_scenario
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.execution.executors import open_executor
from tools.scenarios import draw_corridor
from tools.tables import markdown

PERIOD = 2400
DAY = (1100, 450, 1.0), (350, 350, 0.5), (450, 1100, 1.0)
"""Cars an hour eastward and westward, and the share of the side streets' peak: morning, midday and evening."""


def peaked_corridor(folder: Path, seed: int) -> Path:
    corridor = replace(
        draw_corridor(4, seed, cycle=90, cars=900, buses=12, dwell=20, dwell_sd=6), end=len(DAY) * PERIOD
    )
    arterial, flows = corridor.arterial, []
    for number, (*both, side) in enumerate(DAY):
        ways = tuple(way._replace(cars=cars) for way, cars in zip(arterial.ways, both, strict=True))
        signals = [
            s._replace(arms=tuple(arm._replace(cars=arm.cars * side) for arm in s.arms)) for s in arterial.signals
        ]
        for flow in replace(arterial, ways=ways, signals=signals).car_flows(5):
            times = {"begin": str(number * PERIOD), "end": str((number + 1) * PERIOD)}
            flow.attrib.update({"id": f"{flow.get('id')}.{number}", **times})
            flows.append(flow)
    return write_scenario(
        folder, "day", corridor.streets(), corridor.bus_lines(), corridor.bus_stops(), flows, corridor.end
    )


def compare(folder: Path, number: int, seeds: range) -> list[float]:
    scenario = sumo_busband.read_scenario(peaked_corridor(folder, number))
    files = [folder / "one.add.xml", folder / "periods.add.xml"]
    for path, periods in zip(files, ((), range(0, len(DAY) * PERIOD + 1, PERIOD)), strict=True):
        sumo_busband.write_plan(sumo_busband.make_plan(scenario, retime=True, periods=periods), path)
    with open_executor() as executor:
        bench = Bench(scenario)
        jobs = ([bench.job(bench.variant_from_files([path], path.name), seed) for seed in seeds] for path in files)
        return [fmean(result.measures["person_delay"] for _, result in executor.run(batch)) for batch in jobs]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.partition("\n")[0])
    parser.add_argument("--corridors", type=int, default=5)
    parser.add_argument("--seeds", type=int, default=3, help="how many, from 101 on")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="keep the scenarios and plans there")
    args, rows, changes = parser.parse_args(), [], []
    with tempfile.TemporaryDirectory() as scratch:
        for number in range(1, args.corridors + 1):
            one, several = compare(
                (args.keep or Path(scratch)) / f"corridor{number}", number, range(101, 101 + args.seeds)
            )
            changes.append(several / one - 1)
            rows.append([str(number), f"{one:.1f} s", f"{several:.1f} s", f"{changes[-1]:+.1%}"])
    header = ["corridor", "`--retime`", "`--retime --periods`", "change in person delay"]
    print(markdown(header, [*rows, ["mean", "", "", f"{fmean(changes):+.1%}"]]))


if __name__ == "__main__":
    main()
