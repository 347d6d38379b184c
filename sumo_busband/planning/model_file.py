"""A plan's band model as a file that any MILP solver reads."""

import re
import tempfile
import unicodedata
from collections import Counter
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from sumo_busband.bands.layout import BandLayout
from sumo_busband.bands.planner import band_start
from sumo_busband.errors import InputError
from sumo_busband.options import Options
from sumo_busband.plan import Plan
from sumo_busband.runtime.budget import Budget
from sumo_busband.wording.words import shortened

FORMATS = ("lp", "mps")
LONGEST_ID = 22
"""Characters. CBC takes names of up to 100, and one name may hold three ids."""


def check_model_path(path: Path) -> str:
    """The format that the file's name asks for. A further .gz packs the file."""
    kind = Path(path.name.lower().removesuffix(".gz")).suffix[1:]
    if kind not in FORMATS:
        raise InputError(f"{path}: a model is written as LP or MPS; end the name in .lp or .mps")
    return kind


def model_file(plan: Plan, options: Options, path: Path) -> bytes:
    """The whole network's model, with no more breaks than the plan has; under `auto`, the M-2 that it starts from."""
    import pyomo.environ  # noqa: F401  # heavy: Pyomo, whose writers this registers

    from sumo_busband.bands.milp.whole import BandMilp  # heavy: Pyomo

    kind, network = check_model_path(path), plan.planned.network
    if plan.model == "auto":
        searching = replace(options, method="search", solver=Options.solver)
        network = band_start(plan.existing.network, searching, Budget(options.time_limit)).network
    milp = BandMilp.of(BandLayout(network, options.band_model, options.reliability))
    if not milp.parts:  # the formats have no empty model
        milp.pyomo.objective.expr = milp.real("no_band", ("anywhere",), 0, 0)
        milp.require("nothing_to_solve", ("anywhere",), milp.pyomo.objective.expr <= 0)
    with tempfile.TemporaryDirectory() as scratch:
        written = Path(scratch, f"model.{kind}")
        milp.pyomo.write(str(written), io_options={"labeler": _Labels()})
        return written.read_bytes()


class _Labels:
    """Names such as `progression(east,S1)`. Ids are cut down to what the formats allow, and stay apart."""

    def __init__(self) -> None:
        self._seen: Counter[str] = Counter()
        self._plain = cache(self._first_plain)

    def __call__(self, item: Any) -> str:
        family, index = item.parent_component().local_name, item.index()
        parts = index if isinstance(index, tuple) else (index,)
        return str(family) if index is None else f"{family}({','.join(map(self._plain, parts))})"

    def _first_plain(self, part: str | int) -> str:
        if isinstance(part, int):
            return str(part)
        letters = "".join(each for each in unicodedata.normalize("NFKD", part) if not unicodedata.combining(each))
        plain = re.sub(r"[^A-Za-z0-9_.#]", "_", shortened(letters, LONGEST_ID))
        self._seen[plain] += 1
        return plain if self._seen[plain] == 1 else f"{plain}~{self._seen[plain]}"
