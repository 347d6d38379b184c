"""A plan in a few lines of plain text, however large its network."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from sumo_busband.findings import FindingKind
from sumo_busband.network import NO_CHANGE, SCHEDULE
from sumo_busband.output.decisions import decision_text
from sumo_busband.output.tables import table
from sumo_busband.signals import changes
from sumo_busband.wording.kinds import LISTED_KINDS, VERDICT
from sumo_busband.wording.words import MODEL_NAMES, count, number, per_hour, period_name, short_names

if TYPE_CHECKING:
    from sumo_busband.plan import Band, Plan

METHOD_NAMES = {"milp": "the MILP", "search": "the search"}


@dataclass(frozen=True)
class Lengths:
    """Where the summary cuts things short. A list with a length of None is given whole."""

    lines: int | None
    """Rows in the table of bands."""
    line_name: int
    """Characters in the name of a line."""
    findings: int | None
    """Findings of one kind."""
    signals: int | None
    """Findings of a kind that has one for each signal."""
    decisions: bool
    """Whether every candidate that simulation tried is listed."""

    def of_kind(self, kind: FindingKind) -> int | None:
        if kind == "warning":
            return None
        if kind in ("priority", "pedestrians"):
            return self.signals
        return self.findings


BRIEF = Lengths(lines=12, line_name=44, findings=3, signals=50, decisions=False)
WHOLE = Lengths(lines=None, line_name=1000, findings=None, signals=None, decisions=True)


def summarize(plan: Plan, *, whole: bool = False) -> str:
    """What changed and what it buys. Long lists are cut short, unless `whole` is set."""
    lengths = WHOLE if whole else BRIEF
    if plan.periods:
        return "\n\n".join(_periods(plan, lengths))
    return _summary(plan, lengths)


def _periods(plan: Plan, lengths: Lengths) -> Iterator[str]:
    """What concerns the whole schedule, and then a section for each period."""
    for finding in plan.findings:
        if finding.subject == SCHEDULE:
            yield finding.message
    for period in plan.periods:
        period_plan = replace(period.plan, checked=plan.checked)
        yield f"== {period_name(period.begin, period.end)} ==\n{_summary(period_plan, lengths)}"


def _summary(plan: Plan, lengths: Lengths) -> str:
    sections = (_outcome(plan), _delays(plan), _bands(plan, lengths), _findings(plan, lengths))
    paragraphs = ["\n".join(lines) for lines in sections]
    if lengths.decisions:
        paragraphs += map(decision_text, plan.decisions)
    return "\n\n".join(paragraph for paragraph in paragraphs if paragraph)


def _outcome(plan: Plan) -> Iterator[str]:
    locks = Counter(signal.locked for signal in plan.signals.values())
    if locks and None not in locks:
        commonest, _ = locks.most_common(1)[0]
        yield f"No plan can take effect, and the file changes nothing. Every signal stays as it is: {commonest}."
    for finding in plan.findings:
        if finding.kind == VERDICT.name:
            yield finding.message
    cycle = "" if plan.cycle is None else f", cycle {plan.cycle:g} s"
    yield f"Model {MODEL_NAMES.get(plan.model, plan.model)}: {count(len(plan.signals), 'signal')}{cycle}."
    yield _changes(plan)
    yield _status(plan)
    yield from _method(plan)
    yield "Checked: SUMO shows these lights." if plan.checked else "Not checked in SUMO; make_plan does that."
    if plan.cut_short:
        cause = "the time limit" if plan.cut_short == "time limit" else "an interrupt (Ctrl-C)"
        yield f"The search was cut short by {cause}: this is the best plan so far, and another run may differ."


def _changes(plan: Plan) -> str:
    if not plan.changed:
        reasons = (finding.message for finding in plan.findings if finding.subject == NO_CHANGE)
        return f"Nothing changes: {next(reasons, 'the existing timings are kept.')}"
    tally: Counter[str] = Counter()
    for new in plan.changed:
        tally.update(changes(plan.existing.network.signals[new.id], new))
    signals = count(len(plan.changed), "signal")
    if not tally:
        return f"New timings at {signals}."
    details = ", ".join(f"{change} at {amount}" for change, amount in tally.items())
    return f"New timings at {signals}: {details}."


def _status(plan: Plan) -> str:
    goal = "predicted person delay" if plan.model == "auto" else "objective"
    status = "optimal for whole-second offsets" if plan.status == "optimal" else "feasible, not proven optimal"
    bound = "no bound" if plan.bound is None else f"bound {plan.bound:.2f}, gap {plan.gap:.1%}"
    return f"Status: {status}; {goal} {plan.objective:.2f}, {bound}; solved in {plan.solve_seconds:.1f} s."


def _method(plan: Plan) -> Iterator[str]:
    if plan.model != "auto":
        bound = f", and the bound from {METHOD_NAMES[plan.bound_by]}" if plan.bound_by else ""
        yield f"Method: the answer is from {METHOD_NAMES[plan.found_by]}{bound}."
    elif plan.method == "milp":
        yield "Method: the MILP gave M-2's bands, from which the search on delay set out."


def _delays(plan: Plan) -> Iterator[str]:
    before = plan.existing.prediction
    after = plan.planned.prediction
    if before is None or after is None:
        return
    delays = (
        ("a bus", before.bus_delay, after.bus_delay),
        ("a car", before.car_delay, after.car_delay),
        ("a person", before.person_delay, after.person_delay),
    )
    rows = []
    for who, old, new in delays:
        if old or new:
            saved = round(old - new, 1) + 0.0  # adding zero turns -0.0 into 0.0
            rows.append((who, f"{saved:.1f} s", f"{old:.1f} s", f"{new:.1f} s"))
    if rows:
        yield table(("predicted delay at signals", "saved per trip", "before", "after"), rows)
    if any(signal.priority for signal in plan.signals.values()):
        yield "The prediction and the bands leave priority out; --validate measures it."


def _bands(plan: Plan, lengths: Lengths) -> Iterator[str]:
    sharing = sum(band.shared for band in plan.bands)
    if sharing:
        lines = count(sharing, "line")
        yield f"Bands go to the corridors shared by {lines} of few buses. All buses count in the delay."
    bands = [band for band in plan.planned.own_bands if band.passages]
    bands.sort(key=lambda band: -band.line.flow)
    shown = bands[: lengths.lines]
    if shown:
        yield _band_table(plan, shown, lengths.line_name)
        yield from _more(len(bands) - len(shown))


def _band_table(plan: Plan, bands: list[Band], longest_name: int) -> str:
    if all(band.line.vehicle_class == "passenger" for band in bands):
        subject = ("car path", "cars/h")
    elif plan.planned.corridors:
        subject = ("line or corridor", "buses/h")
    else:
        subject = ("line", "buses/h")
    existing = {band.line.id: band for band in plan.existing.own_bands}
    names = short_names((band.line.label for band in bands), longest_name)
    rows = []
    for band in bands:
        hourly = number(per_hour(band.line.flow))
        before = _width(existing.get(band.line.id))
        rows.append((names[band.line.label], hourly, str(len(band.passages)), before, _width(band)))
    return table((*subject, "signals", "band before", "band after"), rows)


def _width(band: Band | None) -> str:
    """The narrowest and widest place. Breaks come first, since a band that is wider for breaking is no gain."""
    if band is None:
        return "none"
    widths = [passage.band_width for passage in band.passages]
    narrowest = number(min(widths))
    widest = number(max(widths))
    if widest == "0":
        return "none"
    span = widest if narrowest == widest else f"{narrowest} to {widest}"
    if band.breaks:
        return f"{count(band.breaks, 'break')}, {span} s between"
    return f"{span} s"


def _findings(plan: Plan, lengths: Lengths) -> Iterator[str]:
    """Why nothing changes is left out, since the outcome has said it."""
    findings = [finding for finding in plan.all_findings if finding.subject != NO_CHANGE]
    for kind in LISTED_KINDS:
        found = [finding for finding in findings if finding.kind == kind.name]
        shown = found[: lengths.of_kind(kind.name)]
        if shown:
            yield f"{kind.heading}:"
            for finding in shown:
                yield f"  {finding.message}"
            yield from _more(len(found) - len(shown))


def _more(left_out: int) -> Iterator[str]:
    if left_out:
        yield f"  ... and {left_out:,} more (-v lists all)"
