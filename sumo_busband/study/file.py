"""Study files. Their keys are the declared options, and a value may also be written as on the command line."""

import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from sumo_busband.builder.toml_reader import TomlFile
from sumo_busband.errors import InputError, nearest
from sumo_busband.evaluation import AS_IS
from sumo_busband.options import Conditions, ModelExport, Option, Options, Refining, Riders, Running, Schedule
from sumo_busband.options.values import SEEDS, ValueKind, choice, spell_value, words
from sumo_busband.plan import Model

GRID_KEYS = ("title", "scenarios", "models", "seeds", "car_scale", "dwell_sd")
REQUIRED_KEYS = {"scenarios": '["city.sumocfg"]', "models": '["as-is", "m2"]', "seeds": "[1, 2, 3]"}
"""Each with the example that is offered where it is missing."""
CONDITION_KEYS = {
    name: each for name, each in Conditions.declared().items() if name not in (*GRID_KEYS, "gui", *Running.declared())
}
"""The conditions that hold for every run."""
PLAN_KEYS = {
    name: each
    for name, each in (Options.declared() | Schedule.declared() | Refining.declared() | ModelExport.declared()).items()
    if name not in ("model", *Conditions.declared())
}
"""The keys under [plan]."""
STUDY_KEYS = (*GRID_KEYS, "plan", *CONDITION_KEYS)
"""The keys above the first table."""
AUTO_ONLY = ("retime", "refine", "refine_runs")
"""The keys under [plan] that only the model `auto` can follow."""
MODEL = choice("model", (AS_IS, *get_args(Model)))
TEXT = words("")


@dataclass(frozen=True)
class StudyScenario:
    """A scenario at one demand level. `level` is '' where it has only one."""

    name: str
    level: str
    path: Path


@dataclass(frozen=True)
class Study:
    """Every combination of sources, car scales, dwell spreads (None for the scenario's own), models and seeds.

    `conditions` hold for every run, and `plan_options` for every plan.
    """

    path: Path
    title: str
    sources: tuple[StudyScenario, ...]
    models: tuple[str, ...]
    seeds: tuple[int, ...]
    car_scales: tuple[float, ...]
    dwell_sds: tuple[float | None, ...]
    conditions: Mapping[str, Any]
    plan_options: Mapping[str, Any]

    def options_for(self, model: str) -> dict[str, Any]:
        """The arguments of `make_plan`. A study that retimes or refines may still compare the published models."""
        options = {key: value for key, value in self.plan_options.items() if model == "auto" or key not in AUTO_ONLY}
        loads = {key: value for key, value in self.conditions.items() if key in Riders.declared()}
        return {"model": model, **options, **loads}


def read_study(path: Path) -> Study:
    try:
        return _study(path, TomlFile(path).content)
    except InputError as error:
        if _is_backslash_in_toml(error, path):
            raise InputError(f"{error}. Put paths in 'single quotes', or write them with /") from None
        raise
    except _Fault as fault:
        raise InputError(f"{path}: {fault}") from None


def _is_backslash_in_toml(error: InputError, path: Path) -> bool:
    """A Windows path in double quotes is no valid TOML, since a backslash starts an escape there."""
    quoted_line = str(error).removeprefix(str(path))
    return isinstance(error.__context__, tomllib.TOMLDecodeError) and "\\" in quoted_line


class _Fault(Exception):
    """A fault in the study file, which does not name the file yet."""


def _study(path: Path, table: Mapping[str, Any]) -> Study:
    plan = table.get("plan", {})
    _check_keys(table, STUDY_KEYS)
    _check_keys(plan, PLAN_KEYS, section="plan")
    for key, example in REQUIRED_KEYS.items():
        if key not in table:
            raise _Fault(f"has no '{key}'; add a line such as {key} = {example} above the first [table]")
    conditions = Conditions.declared()
    return Study(
        path=path,
        title=_one("title", table.get("title", path.stem), TEXT),
        sources=_sources(path.parent, table["scenarios"]),
        models=_several("models", table["models"], MODEL),
        seeds=_one("seeds", table["seeds"], SEEDS),
        car_scales=_several("car_scale", table.get("car_scale", 1), conditions["car_scale"].kind),
        dwell_sds=_several("dwell_sd", table.get("dwell_sd", AS_IS), _or_as_is(conditions["dwell_sd"].kind)),
        conditions=_settings(table, CONDITION_KEYS),
        plan_options=_settings(plan, PLAN_KEYS),
    )


def _or_as_is(kind: ValueKind) -> ValueKind:
    """Also takes "as-is" for the scenario's own value, which becomes None."""

    def parse(text: str) -> Any:
        return None if text == AS_IS else kind.parse(text)

    def check(value: Any) -> Any:
        return None if value is None else kind.check(value)

    return ValueKind("", parse, check)


def _sources(folder: Path, scenarios: object) -> tuple[StudyScenario, ...]:
    """A list of paths; or a table from name to path, or to a table from demand level to path."""
    if not isinstance(scenarios, dict):
        scenarios = {name: name for name in _several("scenarios", scenarios, TEXT)}
    sources = []
    for name, entry in scenarios.items():
        file_by_level = entry if isinstance(entry, dict) else {"": entry}
        for level, file in file_by_level.items():
            if name in STUDY_KEYS and not isinstance(file, str):
                raise _Fault(f"'{name}' stands under [scenarios]; move it above the first [table]")
            path = folder / _one(f"scenario '{name}'", file, TEXT).replace("\\", "/")
            if not path.is_file():
                raise _Fault(f"scenario '{name}' names {path}, which is no file; paths count from the study file")
            sources.append(StudyScenario(name, level, path))
    if not sources:
        raise _Fault("scenarios is empty; name at least one")
    return tuple(sources)


def _check_keys(table: object, known: Collection[str], section: str = "") -> None:
    if not isinstance(table, dict):
        raise _Fault(f"'{section}' must be a table; start it with [{section}]")
    for key in table:
        if key in known:
            continue
        if section and key in STUDY_KEYS:
            raise _Fault(f"'{key}' stands under [{section}]; move it above the first [table]")
        if not section and key in PLAN_KEYS:
            raise _Fault(f"'{key}' is an option of planning; move it under [plan]")
        place = f" in [{section}]" if section else ""
        raise _Fault(f"there is no key '{key}'{place}; {nearest(key, known)}")


def _settings(table: Mapping[str, Any], options: Mapping[str, Option]) -> dict[str, Any]:
    return {key: _one(key, table[key], option.kind) for key, option in options.items() if key in table}


def _one(key: str, value: Any, kind: ValueKind) -> Any:
    """One checked value. Text is read as on the command line."""
    try:
        if isinstance(value, str):
            value = kind.parse(value)
        return kind.check(value)
    except ValueError as error:
        raise _Fault(f"{key}: {error}") from None


def _several(key: str, value: Any, kind: ValueKind) -> tuple[Any, ...]:
    """A list of different values, or one value without the brackets."""
    entries = value if isinstance(value, list) else [value]
    values = tuple(_one(key, entry, kind) for entry in entries)
    if not values:
        raise _Fault(f"{key} is empty; give at least one value")
    for entry in values:
        if values.count(entry) > 1:
            spelt = AS_IS if entry is None else spell_value(entry)
            raise _Fault(f"{key} holds {spelt} twice; name it once")
    return values
