"""Study files, and the store in which a study keeps each plan and run as soon as it is finished."""

import hashlib
import json
import tomllib
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, get_args

from sumo_busband.errors import InputError, nearest
from sumo_busband.evaluation import AS_IS
from sumo_busband.files.output import check_writable, write_file
from sumo_busband.files.text import read_text
from sumo_busband.plan import Model

NUMBER = (int, float)
KIND_NAMES: dict[tuple[type, ...], str] = {
    NUMBER: "a number",
    (int,): "a whole number",
    (bool,): "true or false",
    (str,): "text in quotes",
    (int, float, str): f'a number, or "{AS_IS}"',
}
CONDITION_KEYS = {"warmup": NUMBER, "release_in_band": (bool,), "bus_load": NUMBER, "car_load": NUMBER}
PLAN_KEYS = {"time_limit": NUMBER, "reliability": NUMBER, "retime": (bool,), "fixed_time": (bool,)}
STUDY_KEYS = ("title", "scenarios", "models", "seeds", "car_scale", "dwell_sd", "plan", *CONDITION_KEYS)
MODELS = (AS_IS, *get_args(Model))


@dataclass(frozen=True)
class Source:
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
    sources: tuple[Source, ...]
    models: tuple[str, ...]
    seeds: tuple[int, ...]
    car_scales: tuple[float, ...]
    dwell_sds: tuple[float | None, ...]
    conditions: Mapping[str, Any]
    plan_options: Mapping[str, Any]
    calibrate: bool


def read_study(path: Path) -> Study:
    try:
        return _study(path, tomllib.loads(read_text(path)))
    except tomllib.TOMLDecodeError as error:
        hint = "put paths in 'single quotes', or write them with /" if "\\" in read_text(path) else "mend the file"
        raise InputError(f"{path}: not valid TOML: {error}; {hint}") from None
    except _Fault as fault:
        raise InputError(f"{path}: {fault}") from None


class _Fault(Exception):
    """A fault in the study file, which does not name the file yet."""


def _study(path: Path, table: Mapping[str, Any]) -> Study:
    plan = table.get("plan", {})
    _check_keys(table, STUDY_KEYS, "")
    _check_keys(plan, (*PLAN_KEYS, "cycle", "lines", "lock", "calibrate"), "plan")
    for key, example in (("scenarios", '["city.sumocfg"]'), ("models", '["as-is", "m2"]'), ("seeds", "[1, 2, 3]")):
        if key not in table:
            raise _Fault(f"has no '{key}'; add a line such as {key} = {example} above the first [table]")
    models = _several("models", table["models"], (str,))
    for model in models:
        if model not in MODELS:
            raise _Fault(f"there is no model '{model}'; {nearest(model, MODELS)}")
    spreads = _several("dwell_sd", table.get("dwell_sd", AS_IS), (int, float, str))
    if wrong := [spread for spread in spreads if isinstance(spread, str) and spread != AS_IS]:
        raise _Fault(f"dwell_sd holds '{wrong[0]}'; write a number, or \"{AS_IS}\" for the scenario's own spread")
    return Study(
        path=path,
        title=_one("title", table.get("title", path.stem), (str,)),
        sources=_sources(path.parent, table["scenarios"]),
        models=models,
        seeds=_several("seeds", table["seeds"], (int,)),
        car_scales=tuple(map(float, _several("car_scale", table.get("car_scale", 1), NUMBER))),
        dwell_sds=tuple(None if spread == AS_IS else float(spread) for spread in spreads),
        conditions=_settings(table, CONDITION_KEYS),
        plan_options=_plan_options(plan),
        calibrate=_one("calibrate", plan.get("calibrate", False), (bool,)),
    )


def _plan_options(plan: Mapping[str, Any]) -> dict[str, Any]:
    options = _settings(plan, PLAN_KEYS) | {k: _several(k, plan[k], (str,)) for k in ("lines", "lock") if k in plan}
    if "cycle" in plan:
        ends = _several("cycle", plan["cycle"], NUMBER)
        if len(ends) > 2:
            raise _Fault("cycle holds more than two numbers; write one, or [shortest, longest]")
        options["cycle"] = ends[0] if len(ends) == 1 else ends
    return options


def _sources(folder: Path, scenarios: object) -> tuple[Source, ...]:
    """A list of paths; or a table from name to path, or to a table from demand level to path."""
    if not isinstance(scenarios, dict):
        scenarios = {name: name for name in _several("scenarios", scenarios, (str,))}
    sources = []
    for name, entry in scenarios.items():
        for level, file in (entry if isinstance(entry, dict) else {"": entry}).items():
            if name in STUDY_KEYS and not isinstance(file, str):
                raise _Fault(f"'{name}' stands under [scenarios]; move it above the first [table]")
            path = folder / _one(f"scenario '{name}'", file, (str,)).replace("\\", "/")
            if not path.is_file():
                raise _Fault(f"scenario '{name}' names {path}, which is no file; paths count from the study file")
            sources.append(Source(name, level, path))
    if not sources:
        raise _Fault("scenarios is empty; name at least one")
    return tuple(sources)


def _check_keys(table: object, known: Collection[str], section: str) -> None:
    if not isinstance(table, dict):
        raise _Fault(f"'{section}' must be a table; start it with [{section}]")
    for key in table:
        if key not in known:
            if section and key in STUDY_KEYS:
                raise _Fault(f"'{key}' stands under [{section}]; move it above the first [table]")
            if not section and key in (*PLAN_KEYS, "cycle", "lines", "lock", "calibrate"):
                raise _Fault(f"'{key}' is an option of planning; move it under [plan]")
            raise _Fault(f"there is no key '{key}'{section and f' in [{section}]'}; {nearest(key, known)}")


def _settings(table: Mapping[str, Any], kinds: Mapping[str, tuple[type, ...]]) -> dict[str, Any]:
    settings = {key: _one(key, table[key], kind) for key, kind in kinds.items() if key in table}
    return {key: float(value) if type(value) is int else value for key, value in settings.items()}


def _one(key: str, value: Any, kind: tuple[type, ...]) -> Any:
    if type(value) not in kind:
        raise _Fault(f"{key} holds {json.dumps(value, default=str)}, and must hold {KIND_NAMES[kind]}")
    return value


def _several(key: str, value: Any, kind: tuple[type, ...]) -> tuple[Any, ...]:
    """A list of different values, or one value without the brackets."""
    values = tuple(_one(key, entry, kind) for entry in (value if isinstance(value, list) else [value]))
    if not values:
        raise _Fault(f"{key} is empty; give at least one value")
    if repeated := [entry for entry in values if values.count(entry) > 1]:
        raise _Fault(f"{key} holds {repeated[0]!r} twice; name it once")
    return values


class Store:
    """A folder of small JSON files, each named after everything that decides its content.

    So an entry cannot be stale: a changed scenario or setting asks for another name.
    """

    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot be made ({error.strerror}); choose another --store") from None
        check_writable(folder / "probe")
        self._folder = folder

    @staticmethod
    def name(kind: str, *inputs: object) -> str:
        return f"{kind}-{hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]}.json"

    def get(self, name: str) -> dict[str, Any] | None:
        """None if there is no such entry, or it is damaged."""
        try:
            entry = json.loads((self._folder / name).read_bytes())
        except (OSError, ValueError):
            return None
        return entry if isinstance(entry, dict) and entry.pop("format", None) == 1 else None

    def put(self, name: str, entry: Mapping[str, object]) -> None:
        write_file(self._folder / name, json.dumps({"format": 1, **entry}))
