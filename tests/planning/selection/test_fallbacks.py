"""The confirmation's policy and the cap for cars, on signals whose delays are given. An offset stands for a program."""

from sumo_busband.plan import Delays
from sumo_busband.planning.proposers.regrouping import Fallbacks, Regrouping
from sumo_busband.planning.selection.criterion import FOR_BUSES, CommonCycle, Criterion
from sumo_busband.planning.selection.evaluator import Evaluator
from sumo_busband.planning.selection.history import Candidate, Run
from sumo_busband.planning.selection.select import select
from sumo_busband.planning.selection.stop import Stop
from tests.planning.selection.test_select import Table, delays, outcomes, signal

STRICT = Criterion(tie=0)
CONFIRMING = Stop(seeds=range(6), first_seeds=2, rules_out=0.03)


class Street:
    """By signal, the bus and car delay under each of its programs. A person's is the mean of the two."""

    def __init__(self, **at_signal):
        self.at_signal = at_signal
        self.groupings = [[list(at_signal)], [[name] for name in at_signal]]

    def everywhere(self, program):
        return Candidate(f"program {program}", tuple(signal(name, program) for name in self.at_signal))

    def simulate(self, wanted, budget):
        for each in wanted:
            lost = {signal.id: self.at_signal[signal.id][signal.offset] for signal in each.candidate.signals}
            by_signal = {name: Delays(bus, car, (bus + car) / 2) for name, (bus, car) in lost.items()}
            yield each, Run(Delays(*map(sum, zip(*by_signal.values(), strict=True))), by_signal)

    def choose(self, proposer, criterion):
        decision = select("confirmation", self.everywhere(0), proposer, Evaluator(self.simulate), criterion, CONFIRMING)
        return [signal.offset for signal in decision.chosen.signals], decision.runs

    def confirm(self, others=lambda: ()):
        regrouping = Regrouping((), self.groupings, STRICT)
        return self.choose(Fallbacks(self.everywhere(1), others, regrouping, STRICT, clear_gain=0.05), STRICT)


def test_a_clear_gain_takes_two_seeds_and_no_search_for_other_plans():
    def others():
        raise AssertionError("searched")

    assert Street(A=[(50, 50), (30, 40)]).confirm(others) == ([1], 4)


def test_of_a_plan_that_loses_the_signals_that_gain_are_kept():
    street = Street(A=[(50, 50), (30, 40)], B=[(50, 50), (120, 90)], C=[(50, 50), (35, 45)])
    assert street.confirm()[0] == [1, 0, 1]


def test_the_next_plan_is_tried_before_the_existing_timings_are_kept():
    street = Street(A=[(50, 50), (70, 70), (40, 40)])
    assert street.confirm(lambda: [street.everywhere(2)])[0] == [2]
    assert street.confirm()[0] == [0]


def test_a_gain_for_persons_does_not_make_up_for_a_loss_for_buses():
    assert Street(A=[(50, 50), (52, 20)]).confirm()[0] == [0]


def test_a_plan_whose_gain_for_buses_is_lost_in_the_scatter_does_not_stand():
    """Its mean gain is 1%, with a standard error of 8%."""
    scattered = [delays(80, bus) for bus in (79, 119, 80, 118, 81, 117)]
    decision = Table({"base": delays(100, 100), "plan": scattered}).select(STRICT, first_seeds=2, rules_out=0.03)
    assert outcomes(decision) == {"base": (6, None), "plan": (6, "too-few-runs")}


def test_on_a_cycle_that_rules_out_the_base_a_harmless_plan_goes_before_one_that_scores_better():
    programs = {"base": (signal(cycle=80),), "bold": (signal(cycle=70),), "mild": (signal(offset=1, cycle=70),)}
    table = Table({"base": delays(100, 100), "bold": delays(110, 40), "mild": delays(90, 90)}, programs)
    assert table.select(Criterion(CommonCycle.kept_by({"A": signal(cycle=70)}, 70, 70))).chosen.name == "mild"


def test_where_all_plans_on_the_cycle_do_harm_the_one_that_keeps_the_cap_wins():
    programs = {"base": (signal(cycle=80),), "bold": (signal(cycle=70),), "mild": (signal(offset=1, cycle=70),)}
    table = Table({"base": delays(100, 100), "bold": delays(110, 60, 130), "mild": delays(105, 110, 101)}, programs)
    criterion = Criterion(CommonCycle.kept_by({"A": signal(cycle=70)}, 70, 70), FOR_BUSES, car_cap=0.02)
    assert table.select(criterion).chosen.name == "mild"


def test_under_a_cap_priority_goes_to_the_signals_where_it_costs_cars_least():
    """Cars have 300 s, of which 2% is 6 s. Of the eight choices, A and C save buses most within that: 50 s."""
    street = Street(A=[(50, 100), (20, 102)], B=[(50, 100), (10, 125)], C=[(50, 100), (30, 103)])
    criterion = Criterion(weights=FOR_BUSES, car_cap=0.02)
    assert street.choose(Regrouping([street.everywhere(1)], street.groupings, criterion), criterion)[0] == [1, 0, 1]


def test_a_wide_cap_gives_buses_more_than_the_usual_score_does():
    table = Table({"base": delays(100, 100), "mild": delays(85, 70, car=100), "bold": delays(95, 55, car=118)})
    chosen = [table.select(Criterion(weights=FOR_BUSES, car_cap=cap)).chosen.name for cap in (0.1, 0.2)]
    assert (table.select().chosen.name, chosen) == ("mild", ["mild", "bold"])
