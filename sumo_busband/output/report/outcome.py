"""The first screen: what a plan changes, and what that buys."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NamedTuple

from sumo_busband import measures
from sumo_busband.evaluation import Change, Evaluation, Row, Verdict
from sumo_busband.measures import DELAYS, Measure
from sumo_busband.output.report.case import Case, ReportPart, is_for_cars
from sumo_busband.output.report.lines import effective_width
from sumo_busband.plan import Prediction, Timings
from sumo_busband.signals import Signal, changes
from sumo_busband.wording.words import count, in_series, number

ON_CARDS = (*DELAYS, measures.BUS_HALTS, measures.PEDESTRIAN_DELAY, measures.BICYCLE_DELAY)
"""The simulated measures that get a card, where the scenario has such traffic."""
CONTROL_NAMES = {"fixed": "fixed time", "actuated": "actuated", "coordinated": "coordinated actuated"}
NOTABLE_PERCENT = 0.5
"""A smaller change would be told as 0%, so the measure "stays about the same"."""


@dataclass(frozen=True)
class Card:
    """One figure under a plan. `before` is None where there is nothing to compare with.

    `measure` is None on the card of the bands, which no run measures.
    """

    title: str
    unit: str
    basis: Literal["simulated", "predicted"]
    after: float
    before: float | None = None
    measure: Measure | None = None
    interval: tuple[float, float] | None = None
    verdict: Verdict | None = None

    @classmethod
    def of(cls, measure: Measure, basis: Literal["simulated", "predicted"], after: float) -> "Card":
        return cls(measure.title, measure.full_unit, basis, after, measure=measure)

    @property
    def digits(self) -> int:
        return self.measure.digits if self.measure else 1

    @property
    def is_in_seconds(self) -> bool:
        return self.measure is None or self.measure.unit == "s"

    @property
    def has_clear_verdict(self) -> bool:
        return self.verdict in ("better", "worse")

    @property
    def percent(self) -> float | None:
        """The change, if it was simulated. A prediction counts only delay at signals, so its share would mislead."""
        if self.before and self.basis == "simulated":
            return 100 * (self.after / self.before - 1)
        return None


@dataclass(frozen=True)
class Outcome:
    headline: str
    cards: tuple[Card, ...]
    changes: tuple[str, ...]


class PlanComparison(NamedTuple):
    """One plan's delays against those of another plan."""

    title: str
    cards: list[Card]


class _Retimed(NamedTuple):
    """A signal's existing program and its new one."""

    old: Signal
    new: Signal


def outcome(existing: Case, case: Case, is_whole_day: bool = False) -> Outcome:
    """The case against the existing timings, or those alone if it is they.

    No changes are listed for a whole day, since each of its periods has its own timings.
    """
    if existing.row and case.row:
        cards = _simulated_cards(existing.row, case.row, case.row.changes, ON_CARDS)
    else:
        cards = [*_predicted_cards(existing, case), *_band_cards(existing, case)]
    if case is existing:
        alone = tuple(replace(card, before=None) for card in cards)
        return Outcome("The scenario as it stands.", alone, ())
    changed = [] if is_whole_day else _changes(existing, case)
    if is_whole_day or changed or any(card.has_clear_verdict for card in cards):
        return Outcome(_headline(cards), tuple(cards), tuple(changed))
    return Outcome("The existing timings are kept.", tuple(cards), ())


def whole_day(cases: Sequence[Case], parts: Sequence[ReportPart]) -> list[Case]:
    """The cases of a run with periods: no bands, and as their prediction the mean over all the periods' trips."""
    whole = []
    for index, case in enumerate(cases):
        prediction = _mean_prediction([part.cases[index].timings for part in parts])
        whole.append(Case(case.name, Timings(case.network, (), prediction), case.row))
    return whole


def _mean_prediction(periods: Sequence[Timings]) -> Prediction | None:
    predictions = [period.prediction for period in periods if period.prediction]
    if not predictions:
        return None
    buses = []
    cars = []
    people = []
    for period in periods:
        network = period.network
        duration = network.end - network.begin
        buses.append(duration * network.bus_flow)
        cars.append(duration * network.car_flow)
        people.append(network.bus_load * buses[-1] + network.car_load * cars[-1])
    return Prediction(
        bus_delay=_mean_over_trips([each.bus_delay for each in predictions], buses),
        car_delay=_mean_over_trips([each.car_delay for each in predictions], cars),
        person_delay=_mean_over_trips([each.person_delay for each in predictions], people),
        line_delay={},
        movement_delay={},
        saturation={},
    )


def _mean_over_trips(delays: Sequence[float], trips: Sequence[float]) -> float:
    if not any(trips):
        return 0.0
    return sum(delay * amount for delay, amount in zip(delays, trips, strict=False)) / sum(trips)


def between_plans(cases: Sequence[Case], evaluation: Evaluation) -> list[PlanComparison]:
    """Each plan's delays against those of every earlier one."""
    names = {case.row.plan: case.name for case in cases[1:] if case.row}
    rows = {row.plan: row for row in evaluation.rows[1:]}
    found = []
    for comparison in evaluation.comparisons:
        title = f"{names[comparison.plan]} against {names[comparison.against]}"
        cards = _simulated_cards(rows[comparison.against], rows[comparison.plan], comparison.changes, DELAYS)
        found.append(PlanComparison(title, cards))
    return found


def _simulated_cards(before: Row, after: Row, changed: Mapping[str, Change], shown: Sequence[Measure]) -> list[Card]:
    cards = []
    for measure in shown:
        if measure.key not in before.measures or measure.key not in after.measures:
            continue
        card = Card.of(measure, "simulated", after.measures[measure.key])
        card = replace(card, before=before.measures[measure.key])
        change = changed.get(measure.key)
        if change and change.interval:
            card = replace(card, interval=change.interval, verdict=change.verdict)
        cards.append(card)
    return cards


def _predicted_cards(existing: Case, case: Case) -> list[Card]:
    before = existing.timings.prediction
    after = case.timings.prediction
    if before is None or after is None:
        return []
    cards = []
    for measure in DELAYS:
        card = Card.of(measure, "predicted", getattr(after, measure.key))
        cards.append(replace(card, before=getattr(before, measure.key)))
    return cards


def _band_cards(existing: Case, case: Case) -> list[Card]:
    """One card, but none where the bands break more often: a band that is wider for breaking is no gain."""
    if not existing.bands or not case.bands or _breaks(case) > _breaks(existing):
        return []
    title = "Car band" if any(is_for_cars(band.line) for band in case.bands.values()) else "Bus band"
    before = effective_width(existing.timings.own_bands)
    after = effective_width(case.timings.own_bands)
    return [Card(title, "s effective", "predicted", after, before)]


def _breaks(case: Case) -> int:
    return sum(band.breaks for band in case.timings.own_bands)


def _headline(cards: Sequence[Card]) -> str:
    """A sentence on the three delays, or else on the first card."""
    if not cards:
        return "The timings change."
    told = [card for card in cards if card.measure in DELAYS and card.before]
    if not told:
        told = [cards[0]]
    clauses = []
    unclear = []
    for card in told:
        if card.verdict == "no clear difference":
            unclear.append(card.title.lower().removesuffix(" delay"))
        else:
            clauses.append(f"{card.title.lower()} {_trend(card)}")
    if unclear:
        clauses.append(f"there is no clear change in {in_series(unclear, 'or')} delay")
    return f"{_basis(told[0])}, {in_series(clauses)}."


def _basis(card: Card) -> str:
    if card.basis == "predicted":
        return "Predicted for the signals alone"
    if card.interval:
        return "In simulation"
    return "In a single simulation, which gives no verdict"


def _trend(card: Card) -> str:
    """Such as "falls by 20%"."""
    if card.before is None:
        return f"is {number(card.after)} {card.unit}"
    change = card.after - card.before
    if card.percent is None:
        is_notable = round(change, 1) != 0
        amount = f"{number(abs(change))} {card.unit}"
    else:
        is_notable = abs(card.percent) > NOTABLE_PERCENT
        amount = f"{abs(card.percent):.0f}%"
    if not is_notable:
        return "stays about the same"
    return f"rises by {amount}" if change > 0 else f"falls by {amount}"


def _changes(existing: Case, case: Case) -> list[str]:
    """A line that counts the retimed signals, and then one for each kind of change."""
    signals = existing.network.signals
    pairs = [_Retimed(old, case.network.signals.get(old.id, old)) for old in signals.values()]
    retimed = [pair for pair in pairs if changes(*pair)]
    if not retimed:
        return []
    kinds: Counter[str] = Counter()
    for pair in retimed:
        kinds.update(changes(*pair))
    lines = [f"{len(retimed)} of {count(len(signals), 'signal')} retimed"]
    for kind in kinds:
        lines.append(_change_of_kind(kind, [pair for pair in retimed if kind in changes(*pair)]))
    return lines


def _change_of_kind(kind: str, retimed: Sequence[_Retimed]) -> str:
    text = f"New {kind} at {count(len(retimed), 'signal')}"
    if kind == "cycle":
        before = _span([pair.old.cycle for pair in retimed])
        after = _span([pair.new.cycle for pair in retimed])
        return f"{text}: from {before} s to {after} s"
    if kind == "control":
        controls = {CONTROL_NAMES[pair.new.control] for pair in retimed}
        return f"{text}: {', '.join(sorted(controls))}"
    return text


def _span(cycles: Sequence[float]) -> str:
    if min(cycles) == max(cycles):
        return number(cycles[0])
    return f"{number(min(cycles))}\N{EN DASH}{number(max(cycles))}"
