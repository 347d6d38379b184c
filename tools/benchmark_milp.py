"""The MILP against the search, and against the clock. Prints the Markdown tables of docs/models.md.

python -m tools.benchmark_milp [corridors] [networks] [exports] [proofs] [--count N]
"""

import argparse
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from json import loads
from pathlib import Path
from statistics import fmean
from time import process_time

import highspy

from sumo_busband import Network, optimize, read_scenario
from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.milp.whole import solve_milp
from sumo_busband.bands.problem import TOLERANCE, Best, Part
from sumo_busband.bands.scoring import score
from sumo_busband.options import Options
from sumo_busband.planning.model_file import model_file
from sumo_busband.runtime.budget import Budget
from sumo_busband.sumo import binaries
from sumo_busband.wording.words import MODEL_NAMES
from tests.bands import streets
from tools.appendix_b import WithoutCuts
from tools.scenarios import random_corridor
from tools.tables import markdown

MODELS = tuple(MODEL_NAMES)
SECONDS = 300


def searched(network: Network, model: str) -> tuple[Part, Best]:
    """The network's one part, and the search's plan for it."""
    plan = optimize(network, model, method="search")
    [part] = BandLayout(plan.planned.network, model, Options.reliability).parts()
    return part, Best(part.existing, score(part, part.existing), float("inf"))


def corridors(count: int, _: Path) -> Iterator[str]:
    """Three or four signals on cycles of 20 to 40 s. The MILP gets no start, no limit on breaks and no loop cuts."""
    found = {model: [] for model in MODELS}
    for seed in range(count):
        network, model = streets.random_corridor(seed, 3 + seed // 4 % 2, 20 + 10 * (seed % 3)), MODELS[seed % 4]
        [part] = BandLayout(network, model, Options.reliability).parts()
        milp = solve_milp(part, None, Budget(SECONDS), kind=WithoutCuts)
        found[model].append((part.proves(milp), abs(milp.score - searched(network, model)[1].score)))
    rows = []
    for model, own in found.items():
        proven, gaps = zip(*own, strict=True)
        rows.append(
            [MODEL_NAMES[model], len(own), sum(proven), sum(g <= TOLERANCE for g in gaps), f"{max(gaps):.3f} s"]
        )
    yield markdown(["model", "corridors", "proven by the MILP", "the same optimum", "largest difference"], rows)


def networks(count: int, _: Path) -> Iterator[str]:
    """Five signals with a two-way street, a line that crosses it and one that turns off it."""
    found = {"m1": [], "m2": []}
    for seed in range(count):
        model = "m2" if seed % 2 else "m1"
        part, start = searched(streets.random_crossing(seed), model)
        best = start.merged(solve_milp(part, start, Budget(SECONDS)))
        more_breaks = part.breaks_in(start.score) - part.breaks_in(best.score)
        short = 0.0 if more_breaks else best.score - start.score
        found[model].append((part.proves(best), more_breaks, short, short / (best.score % part.penalty)))
    rows = []
    for model, own in found.items():
        proven, more_breaks, short, shares = zip(*own, strict=True)
        missed = [share for seconds, share in zip(short, shares, strict=True) if seconds > TOLERANCE]
        by = f"{fmean(missed):.1%}, at worst {max(missed):.1%} or {max(short):.2f} s" if missed else ""
        breaking = f"{sum(map(bool, more_breaks))}, by at most {max(more_breaks)}"
        rows.append([MODEL_NAMES[model], len(own), sum(proven), breaking, len(missed), by])
    heads = ["proven by the MILP", "search has more breaks", "search has narrower bands", "by"]
    yield markdown(["model", "networks", *heads], rows)


def exports(_: int, folder: Path) -> Iterator[str]:
    """A five-signal corridor's models, read from their files by HiGHS with its own defaults."""
    network, rows = read_scenario(random_corridor(folder / "exported", 5, 2)).network, []
    for model, path in zip(MODELS, [folder / "model.lp", folder / "model.mps"] * 2, strict=True):
        plan, highs = optimize(network, model), highspy.Highs()
        path.write_bytes(model_file(plan, Options(model=model), path))
        highs.silent()
        highs.readModel(str(path))
        start = process_time()
        highs.run()
        solved = f"{highs.getObjectiveValue():.3f}", f"{process_time() - start:.1f} s"
        rows.append(
            [MODEL_NAMES[model], path.suffix, highs.getNumRow(), highs.getNumCol(), f"{plan.objective:.3f}", *solved]
        )
    yield markdown(["model", "file", "rows", "columns", "the plan's objective", "HiGHS alone", "in"], rows)


def processor_seconds(command: Sequence[object], folder: Path) -> float:
    """Of the command and all that it starts, which other work on the machine hardly changes."""
    before = sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])
    subprocess.run(list(map(str, command)), cwd=folder, env=binaries.environment(), check=True, capture_output=True)
    return sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2]) - before


def proofs(_: int, folder: Path) -> Iterator[str]:
    """The whole command under `--method milp`, in units of a plain SUMO hour."""
    sumo = [binaries.binary("sumo"), "-c", random_corridor(folder / "hour"), "--end", 3600, "--no-step-log"]
    hour, rows = min(processor_seconds(sumo, folder) for _ in range(2)), []
    processor_seconds([sys.executable, "-m", "sumo_busband", sumo[2], "--model", "m2"], folder)  # compiles the kernels
    for model, signals in (("m2", 5), ("m1", 10)):
        cells = []
        for seed in (1, 2, 3):
            config = random_corridor(folder / f"{signals}-{seed}", signals, seed)
            options = ["--model", model, "--method", "milp", "-o", "plan.add.xml", "--json", "plan.json"]
            seconds = processor_seconds([sys.executable, "-m", "sumo_busband", config, *options], folder)
            result = loads((folder / "plan.json").read_bytes())
            is_proven = (result["status"], result["bound_by"]) == ("optimal", "milp")
            cells.append(f"{'proven' if is_proven else 'not proven'}, {seconds:.1f} s = {seconds / hour:.2f} H")
        rows.append([f"{MODEL_NAMES[model]}, {signals} signals", *cells])
    yield f"H = {hour:.1f} s"
    yield markdown(["case", "seed 1", "seed 2", "seed 3"], rows)


def main() -> None:
    cases = {case.__name__: case for case in (corridors, networks, exports, proofs)}
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="|".join(cases), help="default: all")
    parser.add_argument("--count", type=int, default=50, help="small corridors, and small networks (default: 50)")
    args = parser.parse_args()
    if not set(args.names) <= cases.keys() or args.count < len(MODELS):
        parser.error(f"choose from {', '.join(cases)}, and a count of at least {len(MODELS)}")
    with tempfile.TemporaryDirectory() as folder:
        for name in args.names or cases:
            print(name, *cases[name](args.count, Path(folder)), sep="\n\n", end="\n\n", flush=True)


if __name__ == "__main__":
    main()
