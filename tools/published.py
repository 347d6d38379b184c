"""Repeat the experiments of Chang, Kim and Cheng (2017) on twelve geometries, and print our tables beside theirs.

    python -m tools.published [evaluation2] [default] [refined] [evaluation1] [queues] [berths] [priority]

Finished runs are kept in the store, so a stopped command goes on from where it was.
"""

import argparse
import pickle
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import cache, partial
from pathlib import Path
from statistics import correlation, fmean

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.bands.payoff import CLEAR_SAVING, under_car_bands
from sumo_busband.flow.model import predict
from sumo_busband.network import Network
from sumo_busband.plan import Plan
from sumo_busband.planning.optimize import optimize
from sumo_busband.planning.pipeline import make_plan
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.execution.executors import open_executor
from sumo_busband.simulation.scores import half_interval
from sumo_busband.study.store import Store
from sumo_busband.version import __version__
from sumo_busband.wording.words import MODEL_NAMES
from tools.dongzhimenwai import GEOMETRIES, STAND_IN, WARM_UP, draw_geometry, road
from tools.tables import markdown
from tools.trials import Run, Trials

BASELINE, MODELS = "multiband", ("multiband", "m1", "m2")
FEW_BUSES, MANY_BUSES = 12, 60
NO_QUEUES = 100
"""A factor on the saturation flows at which every queue is gone at once."""
RULE_OFF = 0.01
"""A reliability at which the stop capacity rule holds no band back."""
REFINING_RUNS = 60
AMPLE_SECONDS = 100_000

PUBLISHED_NO_HALT = {
    ("multiband", 0): (48, 49, 48, 47, 28),
    ("multiband", 5): (38, 39, 38, 37, 27),
    ("multiband", None): (35, 33, 30, 32, 22),
    ("m1", 0): (100, 100, 90, 61, 56),
    ("m1", 5): (100, 95, 90, 56, 56),
    ("m1", None): (83, 70, 68, 54, 46),
    ("m2", 5): (84, 84, 74, 72, 43),
    ("m2", None): (83, 78, 76, 59, 41),
}
"""Table 3: the per cent of buses with no halt at demand levels 1 to 5, by dwell deviation (None for 12/15 s)."""
PUBLISHED_CHANGES = {
    "multiband": ("", "", "", "", "2.07"),
    "m1": ("-14%", "+2.02%", "-6.20%", "-7.3%", "1.64"),
    "m2": ("-17.03%", "+14.75%", "-1.55%", "-3.8%", "1.69"),
}
"""Section 4.3, in the order of `DELAYS`, then the stops at signals per trip."""
DELAYS = {"bus delay": "bus_delay", "car delay": "car_delay", "person delay": "person_delay", "with 40 a bus": "fuller"}


def mean_run(runs: Sequence[Run]) -> Run:
    """Each measure's mean over the seeds, and person delay with 40 passengers per bus (Eq. 41)."""
    fuller = (fmean([run["bus_delay"], run["car_delay"]], [40 * run["buses"], 1.2 * run["cars"]]) for run in runs)
    return {name: fmean(run[name] for run in runs) for name in runs[0]} | {"fuller": fmean(fuller)}


def changes(before: Sequence[Run], after: Sequence[Run], measure: str) -> list[float]:
    return [new[measure] / old[measure] - 1 for old, new in zip(before, after, strict=True)]


def spread(shares: Sequence[float]) -> str:
    """The mean over the streets, with its 95% confidence interval and the range."""
    margin = f" ± {100 * half_interval(shares):.1f}" if shares[1:] else ""
    return f"{fmean(shares):+.1%}{margin} ({min(shares):+.0%} to {max(shares):+.0%})"


def no_halt(runs: Sequence[Run]) -> str:
    """Pooled over the streets, with their range."""
    shares = [run["no_halt_share"] for run in runs]
    return f"{fmean(shares, [run['buses'] for run in runs]):.0%} ({min(shares):.0%} to {max(shares):.0%})"


def with_saturation(network: Network, factor: float) -> Network:
    lanes = {name: replace(lane, saturation_flow=lane.saturation_flow * factor) for name, lane in network.lanes.items()}
    return replace(network, lanes=lanes)


def bands_of(plan: Plan) -> str:
    breaks = sum(band.breaks for band in plan.bands)
    return f"{min(band.width for band in plan.bands):.0f} s" + ", broken" * bool(breaks)


class Experiments:
    """Each public method yields its tables. Street 0 is the stand-in of networks/."""

    def __init__(self, trials: Trials, streets: Sequence[int], level: int, seeds: int | None) -> None:
        self._trials, self._streets, self._level, self._seeds = trials, streets, level, seeds
        self._scenario, self._plan = cache(self._read), cache(self._planned)

    def _read(self, street: int, buses: int) -> Scenario:
        arterial = road(draw_geometry(street) if street else STAND_IN, self._level, buses)
        return self._trials.read(arterial.write(self._trials.folder / f"{street}-{self._level}-{buses}"))

    def _planned(self, street: int, buses: int, model: str, saturation: float = 1, **options: object) -> Plan:
        return optimize(with_saturation(self._scenario(street, buses).network, saturation), model, **options)

    def _measured(self, buses: int, plan: Callable[[int], Plan], seeds: int, **conditions: object) -> list[Run]:
        own = range(1, (self._seeds or seeds) + 1)
        return [
            mean_run(self._trials.runs(self._scenario(street, buses), plan(street), own, warmup=WARM_UP, **conditions))
            for street in self._streets
        ]

    def _at_random(self, model: str, **options: object) -> list[Run]:
        return self._measured(MANY_BUSES, lambda street: self._plan(street, MANY_BUSES, model, **options), 3)

    def _released(self, model: str, saturation: float = 1, **dwell: float) -> list[Run]:
        def plan(street: int) -> Plan:
            return self._plan(street, FEW_BUSES, model, saturation, **dwell)

        return self._measured(FEW_BUSES, plan, 1, release_in_band=True, **dwell)

    def evaluation2(self) -> Iterator[str]:
        runs, rows = {model: self._at_random(model) for model in MODELS}, []
        for model, own in runs.items():
            cells = [
                f"{fmean(run[measure] for run in own):.1f} s"
                if model == BASELINE
                else spread(changes(runs[BASELINE], own, measure))
                for measure in DELAYS.values()
            ]
            rows.append([MODEL_NAMES[model], *cells, f"{fmean(run['signal_halts'] for run in own):.2f}"])
            rows.append([f"*{MODEL_NAMES[model]}, published*", *PUBLISHED_CHANGES[model]])
        yield markdown(["model", *DELAYS, "stops at signals per trip"], rows)
        yield from self._street_by_street(runs)

    def default(self) -> Iterator[str]:
        """Our own model in the setting of Evaluation II, as the command line plans it."""
        yield from self._against_baseline({"default": {}, "`--retime`": {"retime": True}})

    def refined(self) -> Iterator[str]:
        """What offsets alone can do, by a long search in SUMO."""
        options = {"refine": AMPLE_SECONDS, "refine_runs": REFINING_RUNS}
        yield from self._against_baseline({"default": {}, f"refined in {REFINING_RUNS} runs": options})

    def _against_baseline(self, plans: Mapping[str, Mapping[str, object]]) -> Iterator[str]:
        baseline = self._at_random(BASELINE)
        rows, by_street = [], [[street] for street in self._streets]
        for name, options in plans.items():
            own = self._measured(MANY_BUSES, partial(self._our_plan, **options), 3)
            rows.append([name, *(spread(changes(baseline, own, measure)) for measure in DELAYS.values())])
            columns = [changes(baseline, own, measure) for measure in ("bus_delay", "car_delay", "person_delay")]
            for row, shares in zip(by_street, zip(*columns, strict=True), strict=True):
                row.append(" / ".join(f"{100 * share:+.0f}" for share in shares) + "%")
        yield markdown(["plan", *DELAYS], rows)
        yield markdown(["street", *plans], by_street)

    def _our_plan(self, street: int, **options: object) -> Plan:
        """It takes runs to make, and so is kept for this version."""
        name = Store.name("plan", street, self._level, sorted(options.items()), __version__)
        kept = self._trials.folder / f"{name}.pickle"
        if not kept.exists():
            kept.write_bytes(pickle.dumps(make_plan(self._scenario(street, MANY_BUSES), **options)))
        return pickle.loads(kept.read_bytes())

    def _street_by_street(self, runs: dict[str, list[Run]]) -> Iterator[str]:
        """What was simulated beside what the summary predicts, and other marks of a street that might tell."""
        simulated = {model: changes(runs[BASELINE], runs[model], "bus_delay") for model in MODELS[1:]}
        predicted = {model: [self._predicted_change(street, model) for street in self._streets] for model in simulated}
        plans = [self._plan(street, MANY_BUSES, "m1") for street in self._streets]
        rows = [
            [street, f"{runs[BASELINE][at]['bus_delay']:.0f} s", bands_of(plans[at])]
            + [f"{runs[model][at]['bus_delay']:.0f} s" for model in simulated]
            + [f"{simulated[model][at]:+.1%} ({predicted[model][at]:+.0%})" for model in simulated]
            for at, street in enumerate(self._streets)
        ]
        heads = ["M-1's band", "under M-1", "under M-2", "M-1 (predicted)", "M-2 (predicted)"]
        yield markdown(["street", "bus delay under MULTIBAND", *heads], rows)
        if len(self._streets) < 3:
            return
        car_plans = (self._plan(street, MANY_BUSES, BASELINE).planned.network for street in self._streets)
        marks = {
            "simulated bus delay under MULTIBAND": [run["bus_delay"] for run in runs[BASELINE]],
            "breaks of the bus bands under MULTIBAND": [evaluate_bands(each, "m1").breaks for each in car_plans],
            "width of M-1's band": [plan.bands[0].width for plan in plans],
            "length of the street": [sum(leg.distance for leg in plan.bands[0].line.legs) for plan in plans],
        }
        rows = [["the summary's prediction", *(f"{correlation(predicted[m], simulated[m]):+.2f}" for m in simulated)]]
        rows += [
            [name, *(f"{correlation(mark, own):+.2f}" for own in simulated.values())] for name, mark in marks.items()
        ]
        yield markdown(["correlation of the change in bus delay with", "M-1", "M-2"], rows)
        rows = []
        for model, pays in ((model, pays) for model in simulated for pays in (True, False)):
            pairs = zip(simulated[model], predicted[model], strict=True)
            if own := [change for change, told in pairs if (-told >= CLEAR_SAVING) == pays]:
                rows.append([MODEL_NAMES[model], "pay" if pays else "do not clearly pay", len(own), spread(own)])
        yield markdown(["model", "the summary says that bands", "streets", "bus delay"], rows)

    def _predicted_change(self, street: int, model: str) -> float:
        network = self._plan(street, MANY_BUSES, model).planned.network
        return predict(network).bus_delay / predict(under_car_bands(network)).bus_delay - 1

    def evaluation1(self) -> Iterator[str]:
        cases = [("m1", 0), *((model, None) for model in MODELS)]
        rows = [
            [
                "12/15 s" if deviation is None else f"{deviation} s",
                MODEL_NAMES[model],
                no_halt(self._released(model, **({} if deviation is None else {"dwell_sd": deviation}))),
                f"{PUBLISHED_NO_HALT[model, deviation][self._level - 1]}%",
            ]
            for model, deviation in cases
        ]
        yield markdown(["dwell deviation", "model", "buses with no halt", "published"], rows)

    def queues(self) -> Iterator[str]:
        """M-1 at constant dwell, planned as if queues cleared sooner than estimated, and run on the street as it is."""
        rows = []
        for factor in (1, 1.25, NO_QUEUES):
            plans = [self._plan(street, FEW_BUSES, "m1", factor, dwell_sd=0) for street in self._streets]
            width, broken = fmean(plan.bands[0].width for plan in plans), sum("broken" in bands_of(p) for p in plans)
            if factor == NO_QUEUES:
                rows.append(["no queues", f"{width:.1f} s", broken, "not run"])
            else:
                passing = no_halt(self._released("m1", factor, dwell_sd=0))
                rows.append([f"{factor:.0%}", f"{width:.1f} s", broken, passing])
        yield markdown(["saturation flow in the plan", "mean band", "streets with a break", "buses with no halt"], rows)

    def berths(self) -> Iterator[str]:
        """M-2 with and without the stop capacity rule."""
        kept, dropped = self._at_random("m2"), self._at_random("m2", reliability=RULE_OFF)
        rows = []
        for name, own, change in (("on", kept, ""), ("off", dropped, spread(changes(kept, dropped, "bus_delay")))):
            bus, car, full = (fmean(run[key] for run in own) for key in ("bus_delay", "car_delay", "stop_overflow"))
            rows.append([name, f"{bus:.1f} s", f"{car:.1f} s", f"{full:.1%}", change])
        yield markdown(["rule", "bus delay", "car delay", "buses that find a stop full", "change in bus delay"], rows)

    def priority(self) -> Iterator[str]:
        """The same switching rules on two bases."""
        baseline, rows = self._at_random(BASELINE), []
        for model, options in ((model, options) for model in (BASELINE, "m2") for options in ({}, {"priority": True})):
            own = self._at_random(model, **options)
            cells = [
                f"{fmean(run[measure] for run in own):.1f} s"
                + ("" if own == baseline else f", {spread(changes(baseline, own, measure))}")
                for measure in ("bus_delay", "car_delay", "person_delay")
            ]
            acts = (fmean(run.get(name, 0) for run in own) for name in ("green_extensions", "early_greens"))
            rows.append([MODEL_NAMES[model] + " with priority" * bool(options), *cells, *(f"{n:.0f}" for n in acts)])
        yield markdown(["plan", "bus delay", "car delay", "person delay", "green extensions", "early greens"], rows)
        on_cars, on_buses = (self._at_random(model, priority=True) for model in (BASELINE, "m2"))
        cells = [spread(changes(on_cars, on_buses, measure)) for measure in ("bus_delay", "car_delay", "person_delay")]
        yield markdown(
            ["", "bus delay", "car delay", "person delay"], [["M-2 against MULTIBAND, both with priority", *cells]]
        )


def main() -> None:
    known = [name for name in vars(Experiments) if not name.startswith("_")]
    parser = argparse.ArgumentParser(description="Repeat the published experiments.")
    parser.add_argument("names", nargs="*", metavar="|".join(known), help="default: all")
    parser.add_argument("--streets", type=int, nargs="+", choices=range(GEOMETRIES + 1), help="0 is the stand-in")
    parser.add_argument("--demand", type=int, choices=range(1, 6), default=3, help="the report's level (default: 3)")
    parser.add_argument("--seeds", type=int, metavar="N", help="default: 3, but 1 for evaluation1 and queues")
    parser.add_argument("--jobs", type=int, metavar="N", help="runs at a time (default: one for each processor)")
    parser.add_argument("--store", type=Path, default=Path("build", "published"), help="default: build/published")
    args = parser.parse_args()
    if not set(args.names) <= set(known):
        parser.error(f"choose from {', '.join(known)}")
    args.store.mkdir(parents=True, exist_ok=True)
    with open_executor(args.jobs) as executor:
        streets = args.streets or range(1, GEOMETRIES + 1)
        experiments = Experiments(Trials(args.store, executor), streets, args.demand, args.seeds)
        for name in args.names or known:
            print(name, *getattr(experiments, name)(), sep="\n\n", end="\n\n", flush=True)


if __name__ == "__main__":
    main()
