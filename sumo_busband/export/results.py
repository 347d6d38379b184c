"""Results as JSON, for programs. docs/reference.md describes the keys."""

import json
import math
from collections.abc import Mapping
from dataclasses import asdict
from typing import Any

from sumo_busband.plan import Band, Plan, Timings
from sumo_busband.signals import Signal
from sumo_busband.sumo import binaries

FORMAT = 1
DECIMALS = 6


def plan_json(plan: Plan) -> dict[str, Any]:
    changed = {signal.id for signal in plan.changed}
    planned = _timings(plan.planned)
    for signal in planned["signals"]:
        signal["changed"] = signal["id"] in changed
    return {
        "format": FORMAT,
        "versions": binaries.versions(),
        "model": plan.model,
        "checked": plan.checked,
        "cycle": plan.cycle,
        "method": plan.method,
        "found_by": plan.found_by,
        "bound_by": plan.bound_by,
        "status": plan.status,
        "objective": plan.objective,
        "bound": plan.bound,
        "gap": plan.gap,
        "solve_seconds": plan.solve_seconds,
        "cut_short": plan.cut_short,
        **planned,
        "existing": _timings(plan.existing),
        "findings": [asdict(finding) for finding in plan.all_findings],
    }


def json_bytes(results: Mapping[str, Any]) -> bytes:
    """Strict JSON in ASCII, so that any reader's default encoding will do. A number that is not finite is null."""
    return json.dumps(rounded(results, DECIMALS), indent=2, allow_nan=False).encode() + b"\n"


def _timings(timings: Timings) -> dict[str, Any]:
    return {
        "signals": [_signal(signal) for signal in timings.network.signals.values()],
        "lines": [_line(band) for band in timings.bands],
        "predicted": None if timings.prediction is None else vars(timings.prediction),
    }


def _signal(signal: Signal) -> dict[str, Any]:
    return {
        "id": signal.id,
        "name": signal.label,
        "priority": signal.priority,
        "cycle": signal.cycle,
        "offset": signal.offset,
        "control": signal.control,
        "locked": signal.locked,
        "phases": [{"duration": phase.duration, "state": phase.state} for phase in signal.phases],
    }


def _line(band: Band) -> dict[str, Any]:
    line, hourly = band.line, band.line.flow * 3600
    return {
        "id": line.id,
        "name": line.label,
        "vehicle_class": line.vehicle_class,
        "buses_per_hour": 0 if line.vehicle_class == "passenger" else hourly,
        "vehicles_per_hour": hourly,
        "band_width": band.width,
        "breaks": band.breaks,
        "passages": [asdict(passage) for passage in band.passages],
    }


def rounded(value: Any, decimals: int) -> Any:
    if isinstance(value, Mapping):
        return {key: rounded(item, decimals) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [rounded(item, decimals) for item in value]
    if isinstance(value, float):
        value = round(value, decimals)
        return None if not math.isfinite(value) else int(value) if value.is_integer() else value
    return value
