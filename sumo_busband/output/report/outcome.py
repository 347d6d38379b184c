"""The first screen: what a plan changes, and what that buys."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from sumo_busband.evaluation import Evaluation, Verdict
from sumo_busband.output.report.case import Case, ReportPart, vehicles_of
from sumo_busband.output.report.lines import effective_width
from sumo_busband.output.report.sheets import CONTROL_NAMES
from sumo_busband.plan import Prediction, Timings
from sumo_busband.signals import Signal, changes
from sumo_busband.wording.words import count, number

MEASURES = {
    "bus_delay": ("Bus delay", "s per bus", 1),
    "car_delay": ("Car delay", "s per car", 1),
    "person_delay": ("Person delay", "s per person", 1),
    "bus_halts": ("Bus stops in traffic", "per trip", 2),
    "pedestrian_delay": ("Pedestrian delay", "s per trip", 1),
    "bicycle_delay": ("Bicycle delay", "s per trip", 1),
}
DELAYS = ("bus_delay", "car_delay", "person_delay")
NOTABLE_PERCENT = 0.5


@dataclass(frozen=True)
class Card:
    """One measure under a plan. `before` is None where there is nothing to compare with."""

    title: str
    unit: str
    digits: int
    basis: str
    after: float
    before: float | None = None
    interval: tuple[float, float] | None = None
    verdict: Verdict | None = None

    @property
    def percent(self) -> float | None:
        """Only of what was simulated: a prediction counts the delay at signals alone, so its share would mislead."""
        return 100 * (self.after / self.before - 1) if self.before and self.basis == "simulated" else None


@dataclass(frozen=True)
class Outcome:
    headline: str
    cards: tuple[Card, ...]
    changes: tuple[str, ...]


def outcome(existing: Case, case: Case, whole_day: bool = False) -> Outcome:
    """The case against the existing timings, or on its own if it is they. The `whole_day` has no one set of timings."""
    cards = _simulated(existing, case) or [*_predicted(existing, case), *_band_cards(existing, case)]
    if case is existing:
        return Outcome("The scenario as it stands.", tuple(cards), ())
    changed = [] if whole_day else _changes(existing, case)
    acts = whole_day or changed or any(card.verdict in ("better", "worse") for card in cards)
    headline = _headline(cards) if acts else "The existing timings are kept."
    return Outcome(headline, tuple(cards), tuple(changed))


def whole_day(cases: Sequence[Case], parts: Sequence[ReportPart]) -> list[Case]:
    """The cases of a run with periods: no bands, and as their prediction the mean over all the periods' trips."""
    whole = []
    for case, *periods in zip(cases, *(part.cases for part in parts), strict=True):
        networks = [each.network for each in periods]
        buses, cars = ([(n.end - n.begin) * getattr(n, flow) for n in networks] for flow in ("bus_flow", "car_flow"))
        people = [n.bus_load * bus + n.car_load * car for n, bus, car in zip(networks, buses, cars, strict=True)]
        known = [each.timings.prediction for each in periods if each.timings.prediction]
        bus, car, person = (
            sum(getattr(each, key) * trips for each, trips in zip(known, weights, strict=False)) / (sum(weights) or 1)
            for key, weights in zip(DELAYS, (buses, cars, people), strict=True)
        )
        prediction = Prediction(bus, car, person, {}, {}, {}) if known else None
        whole.append(Case(case.name, Timings(case.network, (), prediction), case.row))
    return whole


def between_plans(cases: Sequence[Case], evaluation: Evaluation) -> list[tuple[str, list[Card]]]:
    """Each plan's delays against those of every earlier one, under a title."""
    named = {case.row.plan: case for case in cases[1:] if case.row}
    found = []
    for comparison in evaluation.comparisons:
        old, new = named[comparison.against], named[comparison.plan]
        rival = replace(new, row=new.row and replace(new.row, changes=comparison.changes))
        found.append((f"{new.name} against {old.name}", _simulated(old, rival)[: len(DELAYS)]))
    return found


def _simulated(existing: Case, case: Case) -> list[Card]:
    if not (existing.row and case.row):
        return []
    cards = []
    for key in (key for key in MEASURES if key in case.row.measures and key in existing.row.measures):
        title, unit, digits = MEASURES[key]
        change = case.row.changes.get(key)
        before = None if case is existing else existing.row.measures[key]
        interval, verdict = (change.interval, change.verdict) if change and change.interval else (None, None)
        cards.append(Card(title, unit, digits, "simulated", case.row.measures[key], before, interval, verdict))
    return cards


def _predicted(existing: Case, case: Case) -> list[Card]:
    before, after = existing.timings.prediction, case.timings.prediction
    return [
        Card(title, unit, digits, "predicted", getattr(after, key), None if case is existing else getattr(before, key))
        for key, (title, unit, digits) in MEASURES.items()
        if before and hasattr(after, key)
    ]


def _band_cards(existing: Case, case: Case) -> list[Card]:
    """None where the bands break more often, since a band that is wider for breaking is no gain."""
    breaks = [sum(band.breaks for band in each.timings.own_bands) for each in (existing, case)]
    if not (existing.bands and case.bands) or breaks[1] > breaks[0]:
        return []
    after, before = (effective_width(each.timings.own_bands) for each in (case, existing))
    cars = any(vehicles_of(band.line) == "cars" for band in case.bands.values())
    return [
        Card(
            "Car band" if cars else "Bus band",
            "s effective",
            1,
            "predicted",
            after,
            None if case is existing else before,
        )
    ]


def _headline(cards: list[Card]) -> str:
    told = [card for card in cards if card.title in (MEASURES[key][0] for key in DELAYS) and card.before] or cards[:1]
    if not told:
        return "The timings change."
    unclear = [card.title.split()[0].lower() for card in told if card.verdict == "no clear difference"]
    clauses = [f"{card.title.lower()} {_movement(card)}" for card in told if card.verdict != "no clear difference"]
    if unclear:
        clauses.append(f"there is no clear change in {_listed(unclear, 'or')} delay")
    simulated = "In simulation" if told[0].interval else "In a single simulation, which gives no verdict"
    basis = simulated if told[0].basis == "simulated" else "Predicted for the signals alone"
    return f"{basis}, {_listed(clauses, 'and')}."


def _listed(words: list[str], conjunction: str) -> str:
    return f" {conjunction} ".join(filter(None, (", ".join(words[:-1]), words[-1])))


def _movement(card: Card) -> str:
    if card.percent is None and card.before is not None:
        change = card.after - card.before
        return (
            f"{'rises' if change > 0 else 'falls'} by {number(abs(change))} {card.unit}"
            if round(change, 1)
            else "stays about the same"
        )
    if card.percent is None:
        return f"is {number(card.after)} {card.unit}"
    if abs(card.percent) <= NOTABLE_PERCENT:
        return "stays about the same"
    return f"{'rises' if card.percent > 0 else 'falls'} by {abs(card.percent):.0f}%"


def _changes(existing: Case, case: Case) -> list[str]:
    """A sentence for each kind of change, the first of which counts the signals."""
    pairs = [(old, case.network.signals.get(id_, old)) for id_, old in existing.network.signals.items()]
    changed = [(old, new) for old, new in pairs if changes(old, new)]
    if not changed:
        return []
    kinds = Counter(kind for pair in changed for kind in changes(*pair))
    details: Mapping[str, str] = {
        "cycle": _from_to(*({each.cycle for each in side} for side in _sides(changed, "cycle"))),
        "control": ", ".join(sorted({CONTROL_NAMES[new.control] for new in _sides(changed, "control")[1]})),
    }
    return [
        f"{len(changed)} of {count(len(pairs), 'signal')} retimed",
        *(
            f"New {kind} at {count(amount, 'signal')}" + (f": {details[kind]}" if kind in details else "")
            for kind, amount in kinds.items()
        ),
    ]


def _sides(pairs: list[tuple[Signal, Signal]], kind: str) -> tuple[list[Signal], list[Signal]]:
    """The old and the new programs of the signals that have this kind of change."""
    chosen = [pair for pair in pairs if kind in changes(*pair)]
    return [old for old, _ in chosen], [new for _, new in chosen]


def _from_to(before: set[float], after: set[float]) -> str:
    def spread(cycles: set[float]) -> str:
        return "\N{EN DASH}".join(map(number, sorted({min(cycles, default=0), max(cycles, default=0)})))

    return f"from {spread(before)} s to {spread(after)} s"
