"""What simulation decided. Delays are seconds a trip, as means over the seeds that both sides ran."""

from sumo_busband.plan import Delays, Rejection, Stage
from sumo_busband.wording.catalogue import Names, finding
from sumo_busband.wording.words import count, signed

STAGES: dict[Stage, str] = {
    "timings": "Choice of timings",
    "rules": "Choice of switching rules",
    "tuning": "Tuning of the switching rules",
    "confirmation": "Confirmation against the existing timings",
}

REJECTIONS: dict[Rejection, str] = {
    "not-allowed": "not on the cycle that was asked for",
    "failed": "SUMO failed under it",
    "not-run": "no run was left for it",
    "worse-for-persons": "more person delay than the first",
    "worse-for-buses": "more bus delay than the first",
    "worse-for-cars": "more car delay than --max-car-loss allows",
    "behind": "behind the chosen one",
    "too-few-runs": "ahead, but on too few seeds to be sure",
    "cut-short": "the choice was cut short",
}


@finding("note")
def best_in_simulation(names: Names, plans: int, best: Delays, runner_up: Delays) -> str:
    return (
        f"Best of {plans} timings in simulation: person delay {best.person:.1f} s "
        f"(runner-up: {runner_up.person:.1f} s), bus delay {best.bus:.1f} s ({runner_up.bus:.1f} s)."
    )


@finding("verdict")
def timings_not_compared(names: Names) -> str:
    return "Ctrl-C came before the timings had been compared in simulation, so these are the model's choice."


@finding("verdict")
def rules_not_tried(names: Names, priority: bool) -> str:
    """Without `priority`, only --actuate was asked for."""
    return f"{_what(priority)} was not tried: Ctrl-C came before the comparison in simulation had finished."


@finding("verdict")
def no_signal_takes_rules(names: Names, priority: bool) -> str:
    return f"{_what(priority)} is left out: no signal can use detectors, for the reasons below."


@finding("verdict")
def rules_fail_in_sumo(names: Names, priority: bool) -> str:
    return f"{_what(priority)} is left out: SUMO failed under every strategy."


@finding("verdict")
def rules_do_not_pay(names: Names, priority: bool, strategies: int, best: Delays, without: Delays) -> str:
    which = "The only strategy" if strategies == 1 else f"The best of {strategies} strategies"
    return (
        f"{_what(priority)} is left out. {which} changed bus delay by {signed(best.bus - without.bus)} s, "
        f"car delay by {signed(best.car - without.car)} s and person delay by {signed(best.person - without.person)} s."
    )


@finding("verdict")
def rules_unproven(names: Names, priority: bool, best: Delays, without: Delays) -> str:
    return (
        f"{_what(priority)} is left out, since too few runs were left to be sure of it. In its first runs the best "
        f"strategy changed bus delay by {signed(best.bus - without.bus)} s and person delay by "
        f"{signed(best.person - without.person)} s. With --refine 600, SUMO has more runs to decide."
    )


def _what(priority: bool) -> str:
    return "Priority" if priority else "Actuation"


@finding("verdict")
def rules_gain(names: Names, with_rules: Delays, without: Delays) -> str:
    return (
        f"In the runs that chose them, the switching rules took bus delay from {without.bus:.1f} to "
        f"{with_rules.bus:.1f} s, car delay from {without.car:.1f} to {with_rules.car:.1f} s and person delay from "
        f"{without.person:.1f} to {with_rules.person:.1f} s, against the same timings without rules."
    )


@finding("verdict", about="signals")
def changed_after_runs(names: Names, signals: tuple[str, ...]) -> str:
    return (
        f"The plan as it stands has not run with traffic: {count(len(signals), 'signal')} had to change after "
        f"simulation had chosen ({names.signal(signals[0])} first). Measure it with --validate."
    )


@finding("verdict")
def refined(names: Names, runs: int, plans: int) -> str:
    if not runs:
        return "No time was left to refine the model's plan."
    return f"Refined in {_searched(runs, plans)}."


@finding("verdict")
def nothing_to_refine(names: Names) -> str:
    return "The existing timings are kept: the search found no others to try."


@finding("verdict")
def no_time_to_refine(names: Names) -> str:
    return "The time of --refine was up before any timings had been compared in simulation; give it more."


@finding("verdict")
def refining_found_no_gain(names: Names, runs: int, plans: int) -> str:
    return f"The existing timings are kept: in {_searched(runs, plans)}, none did better."


def _searched(runs: int, plans: int) -> str:
    return f"{count(runs, 'run')} of {count(plans, 'plan')}"
