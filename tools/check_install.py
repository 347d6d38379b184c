"""Install from a wheel and from a git URL, then plan, validate and write a report as a user would.

    python -m tools.check_install [wheel] [git]

Each install gets a new environment outside the checkout. It is not activated, and SUMO_HOME is unset.
The git URL gives the last commit, not the working tree.
"""

import argparse
import json
import os
import shutil
import subprocess
import sys
import tempfile
import venv
from pathlib import Path

CHECKOUT = Path(__file__).resolve().parents[1]
SOURCES = ("wheel", "git")


def requirement(source: str, scratch: Path) -> str:
    if source == "git":
        return f"git+{CHECKOUT.as_uri()}"
    subprocess.run([sys.executable, "-m", "pip", "wheel", "-q", "--no-deps", "-w", scratch, CHECKOUT], check=True)
    return str(next(scratch.glob("*.whl")))


def check(source: str, scratch: Path) -> None:
    environment = scratch / "new environment"
    venv.create(environment, with_pip=True)
    programs = environment / ("Scripts" if os.name == "nt" else "bin")
    subprocess.run([programs / "python", "-m", "pip", "install", "-q", requirement(source, scratch)], check=True)

    town = shutil.copytree(CHECKOUT / "networks" / "crossing", scratch / "Große Straße")
    hidden = ("SUMO", "PROJ_", "PYTHON", "VIRTUAL_ENV")
    variables = {name: value for name, value in os.environ.items() if not name.startswith(hidden)} | {"PATH": ""}

    def run(*words: str | Path) -> None:
        subprocess.run(words, cwd=town, env=variables, check=True, stdout=subprocess.DEVNULL)

    run(programs / "sumo-busband", "crossing.net.xml", "--report", "plan.html", "--plot", "plan.png")
    simulate = ["validate", "crossing.sumocfg", "busband.add.xml", "--seeds", "1,2", "--jobs", "2"]
    run(programs / "python", "-m", "sumo_busband", *simulate, "--json", "runs.json", "--report", "runs.html")
    before, after = (row["bus_delay"] for row in json.loads((town / "runs.json").read_bytes())["rows"])
    if after >= before or not all(b"stop_A_C" in (town / name).read_bytes() for name in ("plan.html", "runs.html")):
        raise SystemExit(f"{source}: the plan does not help buses, or a report lacks the stops")
    print(f"{source}: planned, validated (bus delay from {before:.0f} to {after:.0f} s) and wrote reports")


def main() -> None:
    parser = argparse.ArgumentParser(description="Check that the installed product works outside the checkout.")
    parser.add_argument("sources", nargs="*", metavar="wheel|git", help="what to install from (default: both)")
    sources = parser.parse_args().sources or SOURCES
    if not set(sources) <= set(SOURCES):
        parser.error(f"choose from {', '.join(SOURCES)}")
    for source in sources:
        with tempfile.TemporaryDirectory() as scratch:
            check(source, Path(scratch))


if __name__ == "__main__":
    main()
