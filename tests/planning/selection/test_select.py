"""The policy of `select`, on tables of figures. A candidate is named by its table's key, and delays are seconds."""

import random

import pytest

from sumo_busband.errors import SimulationError
from sumo_busband.plan import Delays
from sumo_busband.planning.selection.criterion import CommonCycle, Criterion
from sumo_busband.planning.selection.evaluator import Evaluator
from sumo_busband.planning.selection.history import Candidate, History, Run
from sumo_busband.planning.selection.select import Shortlist, select
from sumo_busband.planning.selection.standings import Standings
from sumo_busband.planning.selection.stop import Stop
from sumo_busband.runtime.budget import Budget
from sumo_busband.signals import Phase, Signal

SEEDS = range(6)


def signal(name="A", offset=0, cycle=80, control="fixed"):
    return Signal(name, (Phase(cycle / 2, "G"), Phase(cycle / 2, "r")), offset, control)


def delays(person, bus, car=100):
    return Delays(bus=bus, car=car, person=person)


class Table:
    """By name, the delays on every seed, or a list of them by seed. None is a run in which SUMO fails."""

    def __init__(self, figures, programs=None, interrupt_after=None):
        programs = programs or {name: (signal(offset=number),) for number, name in enumerate(figures)}
        self.candidates = [Candidate(name, programs[name]) for name in figures]
        self.figures, self.made, self.interrupt_after = figures, [], interrupt_after
        self.evaluator = Evaluator(self.simulate)

    def simulate(self, wanted, budget):
        for each in reversed(wanted):
            if len(self.made) == self.interrupt_after:
                budget.interrupt()
                return
            self.made.append((each.candidate.name, each.seed))
            figures = self.figures[each.candidate.name]
            figures = figures[each.seed] if isinstance(figures, list) else figures
            yield each, SimulationError("it crashed") if figures is None else Run(figures)

    def select(self, criterion=None, **stop):
        base, *others = self.candidates
        stop = Stop(seeds=SEEDS, **stop)
        return select("rules", base, Shortlist(others), self.evaluator, criterion or Criterion(), stop)


def outcomes(decision):
    return {each.name: (len(each.runs), each.rejected) for each in decision.candidates}


def test_candidates_that_are_not_eligible_do_not_crowd_out_one_that_is():
    figures = {"base": delays(100, 100), "a": delays(101, 50), "b": delays(102, 55), "c": delays(90, 90)}
    decision = Table(figures).select()
    rejected = [each.rejected for each in decision.candidates]
    assert rejected == ["behind", "worse-for-persons", "worse-for-persons", None]


@pytest.mark.parametrize(("criterion", "chosen"), [(Criterion(), "rules"), (Criterion(tie=0), "base")])
def test_a_rise_of_under_half_a_per_cent_is_a_tie_unless_the_criterion_is_strict(criterion, chosen):
    assert Table({"base": delays(100, 100), "rules": delays(100.3, 90)}).select(criterion).chosen.name == chosen


def test_a_clear_loser_runs_one_seed_and_a_clear_winner_two():
    decision = Table({"base": delays(100, 100), "good": delays(70, 70), "fair": delays(90, 90)}).select()
    assert outcomes(decision) == {"base": (2, "behind"), "good": (2, None), "fair": (1, "behind")}
    assert decision.runs == 5


def test_where_all_lose_clearly_the_base_stands_after_one_seed():
    decision = Table({"base": delays(100, 100), "jam": delays(150, 90), "slow buses": delays(80, 120)}).select()
    assert outcomes(decision) == {
        "base": (1, None),
        "jam": (1, "worse-for-persons"),
        "slow buses": (1, "worse-for-buses"),
    }


def test_seeds_are_added_until_a_lucky_first_one_is_outweighed():
    lucky = [delays(person, 80) for person in (78, 82, 90, 90, 90, 90)]
    decision = Table({"base": delays(100, 100), "lucky": lucky, "steady": delays(80, 80)}).select()
    assert decision.chosen.name == "steady"
    assert len(decision.candidates[1].runs) == 3


def test_a_seed_that_moves_all_alike_leaves_the_difference_clear():
    busy = (1, 2, 0.5, 3, 1, 1)
    figures = {name: [delays(p * x, p * x, p * x) for x in busy] for name, p in (("base", 100), ("good", 90))}
    assert outcomes(Table(figures).select()) == {"base": (2, "behind"), "good": (2, None)}


def test_a_dropped_candidate_returns_when_the_leader_jams():
    jams = [delays(50, 50), *[delays(300, 300)] * 5]
    assert Table({"base": delays(100, 100), "jams": jams, "fair": delays(80, 80)}).select().chosen.name == "fair"


def test_a_gain_for_persons_is_set_against_a_loss_for_cars_beyond_three_per_cent():
    """0.9 + 0.5 * 0.6 + 0.27 is 1.47, and 0.95 + 0.5 * 0.8 is 1.35."""
    figures = {"base": delays(100, 100), "bold": delays(90, 60, car=130), "mild": delays(95, 80, car=103)}
    assert Table(figures).select().chosen.name == "mild"


@pytest.mark.parametrize("seed", range(40))
def test_noisy_tables_never_take_more_runs_than_allowed_nor_choose_a_loser(seed):
    rng = random.Random(seed)
    figures = {}
    for name in "abcdefg"[: rng.randint(2, 7)]:
        level = rng.uniform(90, 105)
        figures[name] = [delays(rng.gauss(level, 5), rng.gauss(level, 8)) for _ in SEEDS]
    table, most = Table(figures), rng.randint(4, 16)
    decision = table.select(most_runs=most)
    assert decision.runs == len(table.made) == len(set(table.made)) <= most
    chosen, base = decision.chosen.beside(decision.base)
    assert chosen.person <= 1.005 * base.person and chosen.bus <= 1.005 * base.bus
    assert decision.chosen is decision.base or len(decision.chosen.runs.keys() & decision.base.runs.keys()) >= 2


def test_a_second_choice_makes_no_run_again():
    table = Table({"base": delays(100, 100), "good": delays(70, 70)})
    first, second = table.select(), table.select(most_runs=2)
    assert (first.runs, second.runs, second.chosen.name) == (4, 0, "good")


def test_a_candidate_under_which_sumo_fails_is_out_and_the_base_failing_is_an_error():
    fails_later = [delays(50, 50), *[None] * 5]
    decision = Table({"base": delays(100, 100), "bad": None, "later": fails_later, "fair": delays(90, 90)}).select()
    assert [each.rejected for each in decision.candidates] == ["behind", "failed", "failed", None]
    with pytest.raises(SimulationError, match="it crashed"):
        Table({"base": None, "good": delays(70, 70)}).select()


def test_only_a_plan_on_the_cycle_that_was_asked_for_is_chosen_even_if_it_loses():
    programs = {
        "existing": (signal(cycle=80),),
        "free": (signal(cycle=70, control="actuated"),),
        "on 70": (signal(cycle=70),),
        "on 35": (signal(cycle=35),),
    }
    figures = {
        "existing": delays(100, 100),
        "free": delays(50, 50),
        "on 70": delays(120, 120),
        "on 35": delays(150, 150),
    }
    table = Table(figures, programs)
    decision = table.select(Criterion(CommonCycle.kept_by({"A": signal(cycle=70)}, 70, 70)))
    assert [each.rejected for each in decision.candidates] == ["not-allowed", "not-allowed", None, "not-allowed"]
    assert "free" not in dict(table.made)


def test_a_signal_that_the_plan_has_on_half_the_cycle_may_run_either():
    asked = CommonCycle.kept_by({"A": signal(cycle=35)}, 70, 70)
    assert [asked.is_kept((signal(cycle=cycle),)) for cycle in (35, 70, 80)] == [True, True, False]


@pytest.mark.parametrize("runs", [0, 1, 3, 4])
def test_ctrl_c_before_the_comparison_is_made_chooses_nothing(runs):
    table = Table({"base": delays(100, 100), "good": delays(70, 70), "fair": delays(90, 90)}, interrupt_after=runs)
    decision = table.select(budget=Budget())
    assert (decision.chosen, decision.cut_short) == (None, "interrupt")
    assert {each.rejected for each in decision.candidates} == {"cut-short"}


def test_when_the_time_is_up_a_plan_that_lost_both_first_seeds_is_not_left_standing():
    table = Table({"base": delays(100, 100), "plan": delays(101, 90)})
    decision = table.select(first_seeds=2, budget=Budget(0), may_overrun=True)
    assert outcomes(decision) == {"base": (2, None), "plan": (2, "worse-for-persons")}


class City:
    """Three signals that share no traffic. Priority, shown by an offset of 1, halves delay at A and B and jams C."""

    AT_SIGNAL = {("A", 0): 20, ("A", 1): 10, ("B", 0): 20, ("B", 1): 10, ("C", 0): 20, ("C", 1): 90}  # noqa: RUF012

    def simulate(self, wanted, budget):
        for each in wanted:
            lost = {signal.id: self.AT_SIGNAL[signal.id, signal.offset] for signal in each.candidate.signals}
            yield each, Run(Delays(*[sum(lost.values())] * 3), {name: Delays(*[lost[name]] * 3) for name in lost})

    def select(self, groups):
        base, everywhere = (Candidate(str(on), tuple(signal(name, on) for name in "ABC")) for on in (0, 1))
        stop = Stop(seeds=SEEDS)
        return select("rules", base, Shortlist([everywhere]), Evaluator(self.simulate), Criterion(), stop, groups)


def test_one_jammed_junction_does_not_cost_the_others_their_priority():
    chosen = City().select([["A"], ["B"], ["C"]]).chosen
    assert ([signal.offset for signal in chosen.signals], chosen.delays.person) == ([1, 1, 0], 40)


def test_the_signals_of_a_group_are_taken_from_one_candidate():
    assert [signal.offset for signal in City().select([["A"], ["B", "C"]]).chosen.signals] == [1, 0, 0]


def test_a_proposer_that_learns_is_asked_until_the_runs_are_enough():
    """Each second of offset saves a tenth of the delay that is left."""

    class OneSecondMore:
        def ask(self, history):
            return [Candidate("next", (signal(offset=history.leader.signals[0].offset + 1),))]

    def simulate(wanted, budget):
        return [(each, Run(Delays(*[100 * 0.9 ** each.candidate.signals[0].offset] * 3))) for each in wanted]

    base, stop = Candidate("base", (signal(),)), Stop(seeds=SEEDS, enough_runs=10)
    decision = select("timings", base, OneSecondMore(), Evaluator(simulate), Criterion(), stop)
    assert (decision.chosen.name, decision.chosen.signals[0].offset, decision.runs) == ("next (4)", 4, 10)


def test_a_late_candidate_that_never_met_the_base_still_gets_its_verdict():
    """In a long search the leader's seeds take turns, and the base has run only the first of them."""
    history = History(Candidate("base", (signal(offset=0),)))
    leader, late = history.add([Candidate("leader", (signal(offset=1),)), Candidate("late", (signal(offset=2),))])
    history.base.runs[0] = Run(delays(100, 100))
    leader.runs.update({0: Run(delays(80, 80)), 1: Run(delays(80, 80))})
    late.runs[1] = Run(delays(79, 79))
    history.leader = leader
    standings = Standings(history, Criterion(), Stop(seeds=SEEDS, budget=Budget()))
    assert (standings.leader, standings.why_lost(late)) == (leader, "too-few-runs")
