"""Why a plan is as it is: what the search found, what the check of the lights changed, and the periods."""

from typing import NamedTuple

from sumo_busband.network import NO_CHANGE, SCHEDULE
from sumo_busband.wording.catalogue import Names, finding
from sumo_busband.wording.words import count, in_series

SEPARATE = "separate cycles"
PAYOFF = "bus bands against car bands"
"""The subjects of findings that concern no single signal."""
MOST_PAIRS = 3
"""So many pairs of neighbours are named."""

ADVICE = {
    "priority": "with --priority signals favour the buses that they detect",
    "refine": "with --refine 600, SUMO decides",
}


class OnCycle(NamedTuple):
    signal: str
    streets: str
    cycle: float


Neighbours = tuple[tuple[OnCycle, OnCycle], ...]


@finding("warning", subject=SEPARATE)
def separate_cycles(names: Names, pairs: Neighbours) -> str:
    return (
        f"{_apart(names, pairs)} The search found no shared cycle that their green limits allow and that does better."
    )


@finding("warning", subject=SEPARATE)
def separate_cycles_predicted(names: Names, pairs: Neighbours, saving: float) -> str:
    return (
        f"{_apart(names, pairs)} That saves a predicted {saving:.1f} s per person "
        "against the best plan found with a shared cycle."
    )


@finding("warning", subject=SEPARATE)
def separate_cycles_simulated(
    names: Names, pairs: Neighbours, person_delay: float, bus_delay: float, shared_person: float, shared_bus: float
) -> str:
    return (
        f"{_apart(names, pairs)} In simulation these timings gave a person delay of {person_delay:.1f} s and a bus "
        f"delay of {bus_delay:.1f} s, against {shared_person:.1f} s and {shared_bus:.1f} s on a shared cycle."
    )


def _apart(names: Names, pairs: Neighbours) -> str:
    def on_cycle(each: OnCycle) -> str:
        return f"{names.signal(each.signal, each.streets)} at {each.cycle:g} s"

    listed = "; ".join(f"{on_cycle(one)} and {on_cycle(other)}" for one, other in pairs[:MOST_PAIRS])
    if len(pairs) > MOST_PAIRS:
        listed += f", and {count(len(pairs) - MOST_PAIRS, 'more pair')}"
    return f"Neighbours on a line run separate cycles: {listed}."


@finding("warning")
def short_cycle_kept(names: Names, cycle: float, shortest: float, longest: float) -> str:
    return (
        f"Retiming did not beat the plan without it, which has a cycle of {cycle:g} s. "
        f"For none under {shortest:g} s, give --cycle {shortest:g}:{longest:g}."
    )


@finding("note", subject=NO_CHANGE)
def no_better_bands(names: Names, has_bands: bool) -> str:
    reason = "no offsets give better bands than the existing ones" if has_bands else "no line passes two signals"
    return f"{reason}. The default model, auto, plans for delay."


@finding("note", subject=NO_CHANGE)
def only_retiming_helps(names: Names, runs_free: bool, saving: float) -> str:
    return f"{_no_gain(runs_free)}. With --retime a short search already saves a predicted {saving:.0f} s per person."


@finding("note", subject=NO_CHANGE)
def no_gain_predicted(names: Names, runs_free: bool, retiming_tried: bool, untried: tuple[str, ...]) -> str:
    """`untried` are the options that were not given, and that may help."""
    sentences = [f"{_no_gain(runs_free)}."]
    if retiming_tried:
        sentences.append("A short search of other cycles and splits found no gain.")
    if untried:
        advice = "; ".join(ADVICE[option] for option in untried)
        sentences.append(f"{advice[0].upper()}{advice[1:]}.")
    return " ".join(sentences)


@finding("note", subject=NO_CHANGE)
def cap_rules_out_all_gains(names: Names, saving: float, car_loss: float) -> str:
    return (
        f"--max-car-loss rules out every gain that is predicted. The nearest plan would save a bus {saving:.1f} s, "
        f"and raise car delay at signals by {car_loss:.1f}%."
    )


def _no_gain(runs_free: bool) -> str:
    if runs_free:
        return "the actuated signals are predicted to do about as well running free as on a common cycle"
    return "no other timings are predicted to save delay without costing buses"


@finding("note", subject=PAYOFF)
def bus_bands_payoff(names: Names, pays: bool, bus_change: float, car_change: float) -> str:
    """The changes are in seconds of delay, against MULTIBAND."""
    verdict = "pay" if pays else "do not clearly pay"
    return (
        f"Bus bands {verdict} on this street: against the cars' bands (--model multiband), "
        f"a bus is predicted to wait {_more_or_less(bus_change)} at signals, and a car {_more_or_less(car_change)}."
    )


def _more_or_less(seconds: float) -> str:
    if round(seconds) == 0:
        return "as long"
    if seconds > 0:
        return f"{seconds:.0f} s longer"
    return f"{-seconds:.0f} s less"


@finding("warning", about="signal")
def rules_removed(names: Names, signal: str, reason: str) -> str:
    return f"Signal {names.signal(signal)} gets no switching rules. With them, {reason}."


@finding("warning", about="signal")
def put_on_fixed_time(names: Names, signal: str, reason: str) -> str:
    return f"Signal {names.signal(signal)} is put on fixed time. While it adapts, {reason}."


@finding("warning", about="signal")
def left_as_it_is(names: Names, signal: str, reason: str) -> str:
    return f"Signal {names.signal(signal)} is left as it is: {reason}."


@finding("warning", subject=SCHEDULE)
def periods_planned(names: Names, periods: int, cycles: int) -> str:
    return (
        f"Plans for {count(periods, 'period')}, switched by a WAUT and in step within {cycles} cycles. "
        "Outside them the existing programs run."
    )


@finding("warning", subject=SCHEDULE)
def periods_without_traffic(names: Names, empty: int, periods: int) -> str:
    return f"The scenario has no traffic in {empty} of the {periods} periods, so those get no plan."


@finding("warning", subject=SCHEDULE)
def periods_interrupted(names: Names, periods: tuple[str, ...]) -> str:
    return f"Planning was interrupted (Ctrl-C) before it had finished {in_series(periods)}."


@finding("warning", subject=SCHEDULE)
def left_as_it_is_all_day(names: Names, signal: str, reason: str) -> str:
    return f"Signal {names.signal(signal)} is left as it is all day: {reason}."


@finding("priority", about="signal")
def strategy(names: Names, signal: str, streets: str, control: str, reason: str) -> str:
    return f"Signal {names.signal(signal, streets)}: {control}; {reason}."


@finding("warning", about="signals")
def lateness_unknown(names: Names, signals: tuple[str, ...]) -> str:
    listed = ", ".join(map(names.signal, signals))
    return (
        f"--late cannot be served for some lines at {count(len(signals), 'signal')}: {listed}. "
        "SUMO gives a bus's lateness against the `arrival` of its next stop. Give each stop an `arrival` "
        "beside its `until`, such as `until` less the dwell. After a line's last stop, lateness is not known."
    )


@finding("warning", about="signal")
def other_lines_get_priority(names: Names, signal: str, streets: str, lines: tuple[str, ...]) -> str:
    return (
        f"Signal {names.signal(signal, streets)} also gives priority to {', '.join(map(names.line, lines))}: "
        "its detectors tell lines apart only by vehicle type and route. Give that line a vType of its own."
    )
