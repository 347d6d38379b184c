"""Results as JSON, for programs. docs/reference.md describes the keys."""

import json
import math
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from sumo_busband.evaluation import ApproachMeasures
from sumo_busband.findings import Breach, Finding, Judgement
from sumo_busband.plan import Band, Decision, Delays, Plan, Timings, Tried
from sumo_busband.rules import Rules
from sumo_busband.signals import RingPhase, Signal
from sumo_busband.sumo import binaries
from sumo_busband.wording.words import per_hour

FORMAT = 1
DECIMALS = 6


def plan_json(plan: Plan) -> dict[str, Any]:
    periods = [{"begin": period.begin, "end": period.end, **_plan(period.plan)} for period in plan.periods]
    breaches = [breach_json(breach) for breach in plan.breaches]
    return {"format": FORMAT, "versions": binaries.versions(), "breaches": breaches, **_plan(plan), "periods": periods}


def timings_json(plan: Plan) -> dict[str, Any]:
    """Timings that no search made here, so with nothing on how they were found."""
    periods = [
        {"begin": period.begin, "end": period.end, "cycle": period.plan.cycle, **_compared(period.plan)}
        for period in plan.periods
    ]
    return {
        "format": FORMAT,
        "versions": binaries.versions(),
        "breaches": [breach_json(breach) for breach in plan.breaches],
        "model": plan.model,
        "cycle": plan.cycle,
        **_compared(plan),
        "periods": periods,
    }


def judgement_json(judgement: Judgement) -> dict[str, Any]:
    return {
        "format": FORMAT,
        "versions": binaries.versions(),
        "breaches": [breach_json(breach) for breach in judgement.breaches],
        "findings": [finding_json(finding) for finding in judgement.findings],
        "signals": judgement.signals,
        "begin": judgement.begin,
        "end": judgement.end,
    }


def breach_json(breach: Breach) -> dict[str, Any]:
    return {
        "signal": breach.signal,
        "code": breach.code,
        "time": breach.time,
        "message": breach.message,
        "values": _named(breach.finding.values),
    }


def approaches_json(
    approaches: Iterable[ApproachMeasures], before: Iterable[ApproachMeasures] | None = None
) -> list[dict[str, Any]]:
    """Given those from `before`, each also says whether it is worse."""
    old = {(approach.signal, approach.edge): approach for approach in before or ()}
    rows = []
    for approach in approaches:
        row = {
            **asdict(approach),
            "flow": per_hour(approach.flow),
            "capacity": per_hour(approach.capacity),
            "level_of_service": approach.level_of_service,
        }
        if before is not None:
            row["worse"] = approach.is_worse_than(old.get((approach.signal, approach.edge), approach))
        rows.append(row)
    return rows


def _plan(plan: Plan) -> dict[str, Any]:
    return {
        "model": plan.model,
        "checked": plan.checked,
        "confirmed": plan.confirmed,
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
        **_compared(plan),
        "decisions": [_decision(decision) for decision in plan.decisions],
    }


def _decision(decision: Decision) -> dict[str, Any]:
    return {
        "stage": decision.stage,
        "chosen": decision.chosen.name if decision.chosen else None,
        "runs": decision.runs,
        "cut_short": decision.cut_short,
        "candidates": [_candidate(candidate) for candidate in decision.candidates],
    }


def _candidate(candidate: Tried) -> dict[str, Any]:
    return {
        "name": candidate.name,
        "seeds": len(candidate.runs),
        **_delays(candidate.delays),
        "rejected": candidate.rejected,
        "runs": [{"seed": seed, **_delays(delays)} for seed, delays in candidate.runs.items()],
    }


def _delays(delays: Delays | None) -> dict[str, float | None]:
    if delays is None:
        return dict.fromkeys(("bus_delay", "car_delay", "person_delay"))
    return {"bus_delay": delays.bus, "car_delay": delays.car, "person_delay": delays.person}


def finding_json(finding: Finding) -> dict[str, Any]:
    return {
        "kind": finding.kind,
        "code": finding.code,
        "subject": finding.subject,
        "message": finding.message,
        "values": _named(finding.values),
    }


def _named(value: Any) -> Any:
    """With every named tuple as an object, so that no reader has to count places."""
    if hasattr(value, "_asdict"):
        value = value._asdict()
    if isinstance(value, Mapping):
        return {key: _named(item) for key, item in value.items()}
    if isinstance(value, tuple):
        return [_named(item) for item in value]
    return value


def _compared(plan: Plan) -> dict[str, Any]:
    changed = {signal.id for signal in plan.changed}
    before = plan.existing.prediction
    planned = _timings(plan.planned, before.approaches if before else ())
    for signal in planned["signals"]:
        signal["changed"] = signal["id"] in changed
    return {
        **planned,
        "existing": _timings(plan.existing),
        "findings": [finding_json(finding) for finding in plan.all_findings],
    }


def json_bytes(results: Mapping[str, Any]) -> bytes:
    """Strict JSON in ASCII, so that any reader's default encoding will do. A number that is not finite is null."""
    return json.dumps(rounded(results, DECIMALS), indent=2, allow_nan=False).encode() + b"\n"


def _timings(timings: Timings, before: Iterable[ApproachMeasures] | None = None) -> dict[str, Any]:
    predicted = dict(vars(timings.prediction)) if timings.prediction else {}
    approaches = approaches_json(predicted.pop("approaches", ()), before)
    return {
        "signals": [_signal(signal) for signal in timings.network.signals.values()],
        "lines": [_line(band) for band in timings.bands],
        "corridors": [_line(band) for band in timings.corridors],
        "predicted": predicted or None,
        "approaches": approaches,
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
        "strategy": signal.strategy,
        "rings": [_ring_phase(signal, phase) for phase in signal.rings],
        "rules": _rules(signal.rules) if signal.rules else None,
    }


def _ring_phase(signal: Signal, phase: RingPhase) -> dict[str, Any]:
    return phase._asdict() | {"max_green": signal.ring_green(phase)}


def _rules(rules: Rules) -> dict[str, Any]:
    detectors = [vars(each) | {"spans": [span._asdict() for span in each.spans]} for each in rules.detectors]
    return vars(rules) | {"detectors": detectors}


def _line(band: Band) -> dict[str, Any]:
    line = band.line
    hourly = per_hour(line.flow)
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
    if not isinstance(value, float):
        return value
    if not math.isfinite(value):
        return None
    value = round(value, decimals)
    return int(value) if value.is_integer() else value
