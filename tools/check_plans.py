"""Plan seeded random scenarios, and have plain SUMO judge each plan. Prints the failures and their count.

    python -m tools.check_plans [--seeds FIRST LAST] [--control-every N] [--keep FOLDER]

A scenario must be refused by name, or get a plan that loads, shows its bands in green and breaches nothing.
"""

import argparse
import io
import json
import sys
import tempfile
from collections import Counter
from contextlib import redirect_stderr, redirect_stdout
from pathlib import Path

from sumo_busband.cli.main import main as busband
from tools.lights_oracle import Observer, SumoError
from tools.random_cases import Case, draw_case

PASSES = ("planned", "unchanged", "refused", "refused as by SUMO", "SUMO crashes without a plan")


def verdict(case: Case) -> str:
    """One of `PASSES`, or the kind of failure; then a colon and the details."""
    plan, results, said = case.config.with_name("plan.xml"), case.config.with_name("plan.json"), io.StringIO()
    options = list(case.options)
    if not {"--priority", "--actuate", "--refine"} & set(options):
        options.append("--no-confirm")  # a plan that traffic throws out would leave no lights to judge
    with redirect_stdout(said), redirect_stderr(said):
        status = busband([str(case.config), *options, "-o", str(plan), "--json", str(results)])
    case.config.with_name("said.txt").write_text(said.getvalue(), encoding="utf-8")
    if status:
        message = said.getvalue().splitlines()[-1]
        culprits = [str(case.config.parent), *(word.strip("-") for word in case.options)]
        if status != 2 or plan.exists() or not any(culprit in message for culprit in culprits):
            return f"failed: {message}"
    try:
        observer = Observer(case.config)
    except SumoError as error:
        if not str(error):
            return "SUMO crashes without a plan:"
        return "refused as by SUMO:" if status else f"planned what SUMO refuses: {error}"
    if status:
        return f"refused: {message}"
    faults = observer.faults(plan, json.loads(results.read_bytes()), case.routes)
    return "; ".join(faults) or ("planned:" if b"<tlLogic" in plan.read_bytes() else "unchanged:")


def main() -> None:
    parser = argparse.ArgumentParser(description="Check the plans for seeded random scenarios in plain SUMO.")
    parser.add_argument("--seeds", nargs=2, type=int, default=(1, 500), metavar=("FIRST", "LAST"))
    parser.add_argument("--control-every", type=int, default=4, metavar="N", help="gets priority or periods; 0: none")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="leave each case there, under its seed")
    args = parser.parse_args()
    tally: Counter[str] = Counter()
    for seed in range(args.seeds[0], args.seeds[1] + 1):
        with tempfile.TemporaryDirectory() as scratch:
            case = draw_case((args.keep or Path(scratch)).resolve() / str(seed), seed, control_every=args.control_every)
            kind, _, details = verdict(case).partition(":")
        tally[kind] += 1
        if details:
            print(f"seed {seed} ({' '.join(case.options)}): {kind}:{details}", flush=True)
    failures = sum(count for kind, count in tally.items() if kind not in PASSES)
    print(f"{failures} failures in {tally.total()} cases:", ", ".join(f"{n} {kind}" for kind, n in tally.most_common()))
    sys.exit(bool(failures))


if __name__ == "__main__":
    main()
