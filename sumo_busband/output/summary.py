"""A plan in a few lines of plain text, however large its network."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING

from sumo_busband.findings import FindingKind
from sumo_busband.network import NO_CHANGE, SCHEDULE
from sumo_busband.output.tables import table
from sumo_busband.signals import changes
from sumo_busband.wording.words import MODEL_NAMES, count, number, period_name, short_names

if TYPE_CHECKING:
    from sumo_busband.plan import Band, Plan

MOST_LINES, MOST_FINDINGS, MOST_SIGNALS = 12, 3, 50
BY_SIGNAL = ("priority", "pedestrians")
METHODS = {"milp": "the MILP", "search": "the search"}
HEADINGS: dict[FindingKind, str] = {
    "warning": "Warnings",
    "priority": "Strategies",
    "pedestrians": "Pedestrians",
    "changed": "Changed",
    "left-alone": "Left alone",
    "break": "Band breaks",
    "saturated": "Saturated",
    "overflow": "Stops that may overflow",
    "limit": "Limits",
    "note": "Notes",
    "assumed": "Assumed",
}


def summarize(plan: Plan, *, whole: bool = False) -> str:
    """What changed and what it buys. Long lists are cut short, unless `whole` is set."""
    if plan.periods:
        shown = ((period, replace(period.plan, checked=plan.checked)) for period in plan.periods)
        sections = (f"== {period_name(each.begin, each.end)} ==\n{summarize(own, whole=whole)}" for each, own in shown)
        return "\n\n".join([*(each.message for each in plan.findings if each.subject == SCHEDULE), *sections])
    parts = (_outcome(plan), _delays(plan), _bands(plan, whole), _findings(plan, whole))
    return "\n\n".join(text for part in parts if (text := "\n".join(part)))


def _outcome(plan: Plan) -> Iterator[str]:
    reasons = Counter(signal.locked for signal in plan.signals.values())
    if reasons and None not in reasons:
        reason = reasons.most_common(1)[0][0]
        yield f"No plan can take effect, and the file changes nothing. Every signal stays as it is: {reason}."
    yield from (finding.message for finding in plan.findings if finding.kind == "verdict")
    cycle = "" if plan.cycle is None else f", cycle {plan.cycle:g} s"
    yield f"Model {MODEL_NAMES.get(plan.model, plan.model)}: {count(len(plan.signals), 'signal')}{cycle}."
    yield _changes(plan)
    goal = "predicted person delay" if plan.model == "auto" else "objective"
    status = "optimal for whole-second offsets" if plan.status == "optimal" else "feasible, not proven optimal"
    bound = "no bound" if plan.bound is None else f"bound {plan.bound:.2f}, gap {plan.gap:.1%}"
    yield f"Status: {status}; {goal} {plan.objective:.2f}, {bound}; solved in {plan.solve_seconds:.1f} s."
    if plan.model != "auto":
        bound = f", and the bound from {METHODS[plan.bound_by]}" if plan.bound_by else ""
        yield f"Method: the answer is from {METHODS[plan.found_by]}{bound}."
    elif plan.method == "milp":
        yield "Method: the MILP gave M-2's bands, from which the search on delay set out."
    yield "Checked: SUMO shows these lights." if plan.checked else "Not checked in SUMO; make_plan does that."
    if plan.cut_short:
        cause = "the time limit" if plan.cut_short == "time limit" else "an interrupt (Ctrl-C)"
        yield f"The search was cut short by {cause}: this is the best plan so far, and another run may differ."


def _changes(plan: Plan) -> str:
    if not plan.changed:
        why = (finding.message for finding in plan.findings if finding.subject == NO_CHANGE)
        return f"Nothing changes: {next(why, 'the existing timings are kept.')}"
    tally = Counter(kind for new in plan.changed for kind in changes(plan.existing.network.signals[new.id], new))
    kinds = ", ".join(f"{kind} at {amount}" for kind, amount in tally.items())
    return f"New timings at {count(len(plan.changed), 'signal')}{': ' if kinds else ''}{kinds}."


def _bands(plan: Plan, whole: bool) -> Iterator[str]:
    bands = sorted((band for band in plan.planned.own_bands if band.passages), key=lambda band: -band.line.flow)
    shown = bands if whole else bands[:MOST_LINES]
    if pooled := sum(band.shared for band in plan.bands):
        yield f"Bands go to the corridors shared by {count(pooled, 'line')} of few buses. All buses count in the delay."
    if not shown:
        return
    existing = {band.line.id: band for band in plan.existing.own_bands}
    names = short_names((band.line.label for band in shown), 1000 if whole else 44)
    cars = all(band.line.vehicle_class == "passenger" for band in shown)
    subject = ("car path", "cars/h") if cars else ("line or corridor" if plan.planned.corridors else "line", "buses/h")
    rows = [(*subject, "signals", "band before", "band after")]
    for band in shown:
        traffic = names[band.line.label], number(band.line.flow * 3600), str(len(band.passages))
        rows.append((*traffic, _width(existing.get(band.line.id)), _width(band)))
    yield table(rows[0], rows[1:])
    yield from _more(len(bands) - len(shown))


def _width(band: Band | None) -> str:
    """The narrowest and widest place. Breaks come first, since a band that is wider for breaking is no gain."""
    widths = [number(width) for width in sorted(passage.band_width for passage in band.passages)] if band else ["0"]
    if band is None or widths[-1] == "0":
        return "none"
    span = widths[0] if widths[0] == widths[-1] else f"{widths[0]} to {widths[-1]}"
    return f"{count(band.breaks, 'break')}, {span} s between" if band.breaks else f"{span} s"


def _delays(plan: Plan) -> Iterator[str]:
    before, after = plan.existing.prediction, plan.planned.prediction
    if before is None or after is None:
        return
    rows = [("predicted delay at signals", "saved per trip", "before", "after")]
    for who in ("bus", "car", "person"):
        old, new = getattr(before, f"{who}_delay"), getattr(after, f"{who}_delay")
        if old or new:
            rows.append((f"a {who}", f"{round(old - new, 1) + 0.0:.1f} s", f"{old:.1f} s", f"{new:.1f} s"))
    if rows[1:]:
        yield table(rows[0], rows[1:])
    if any(signal.priority for signal in plan.signals.values()):
        yield "The prediction and the bands leave priority out; --validate measures it."


def _findings(plan: Plan, whole: bool) -> Iterator[str]:
    for kind, heading in HEADINGS.items():
        found = [finding for finding in plan.all_findings if finding.kind == kind and finding.subject != NO_CHANGE]
        shown = found if whole or kind == "warning" else found[: MOST_SIGNALS if kind in BY_SIGNAL else MOST_FINDINGS]
        if shown:
            yield f"{heading}:"
            yield from (f"  {finding.message}" for finding in shown)
            yield from _more(len(found) - len(shown))


def _more(left_out: int) -> Iterator[str]:
    if left_out:
        yield f"  ... and {left_out:,} more (-v lists all)"
