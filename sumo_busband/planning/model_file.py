"""A plan's band model as a file that any MILP solver reads."""

import re
import tempfile
import unicodedata
from collections import Counter
from dataclasses import replace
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
    unpacked = Path(path.name.lower().removesuffix(".gz"))
    kind = unpacked.suffix.removeprefix(".")
    if kind not in FORMATS:
        raise InputError(f"{path}: a model is written as LP or MPS; end the name in .lp or .mps")
    return kind


def model_file(plan: Plan, options: Options, path: Path) -> bytes:
    """The whole network's model, with no more breaks than the plan has; under `auto`, the M-2 that it starts from."""
    import pyomo.environ  # noqa: F401  # heavy: Pyomo, whose writers this registers

    from sumo_busband.bands.milp.whole import BandMilp  # heavy: Pyomo

    kind = check_model_path(path)
    network = plan.planned.network
    if plan.model == "auto":
        searching = replace(options, method="search", solver=Options.solver)
        network = band_start(plan.existing.network, searching, Budget(options.time_limit)).network
    milp = BandMilp.of(BandLayout(network, options.band_model, options.reliability))
    if not milp.parts:  # the formats cannot hold an empty model
        milp.pyomo.objective.expr = milp.real("no_band", ("anywhere",), low=0, high=0)
        milp.require("nothing_to_solve", ("anywhere",), milp.pyomo.objective.expr <= 0)
    with tempfile.TemporaryDirectory() as scratch:
        written = Path(scratch, f"model.{kind}")
        milp.pyomo.write(str(written), io_options={"labeler": _Labels()})
        return written.read_bytes()


class _Labels:
    """Names rows and columns, such as `progression(east,S1)`.

    Ids are cut down to what the formats allow. Where two would then be the same, the second gets `~2`.
    """

    def __init__(self) -> None:
        self._labels: dict[str, str] = {}
        self._uses: Counter[str] = Counter()

    def __call__(self, item: Any) -> str:
        family: str = item.parent_component().local_name
        index = item.index()
        if index is None:
            return family
        if not isinstance(index, tuple):
            index = (index,)
        labels = ",".join(self._label(part) for part in index)
        return f"{family}({labels})"

    def _label(self, part: str | int) -> str:
        if isinstance(part, int):
            return str(part)
        if part not in self._labels:
            plain = _plain(part)
            self._uses[plain] += 1
            self._labels[part] = plain if self._uses[plain] == 1 else f"{plain}~{self._uses[plain]}"
        return self._labels[part]


def _plain(name: str) -> str:
    """The id without accents, shortened, and with `_` for each character that the formats forbid."""
    decomposed = unicodedata.normalize("NFKD", name)
    without_accents = "".join(each for each in decomposed if not unicodedata.combining(each))
    return re.sub(r"[^A-Za-z0-9_.#]", "_", shortened(without_accents, LONGEST_ID))
