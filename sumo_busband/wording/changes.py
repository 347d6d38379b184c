"""What a plan does to each signal, to pedestrians, and to the approach that pays most. Times are seconds."""

from typing import Literal, NamedTuple

from sumo_busband.signals import SHORTEST_ADJUSTABLE, Control
from sumo_busband.wording.catalogue import Names, finding
from sumo_busband.wording.words import MODEL_NAMES, count, in_series

NEW_CONTROL = {"fixed": "runs on fixed time", "coordinated": "is actuated within its cycle", "actuated": "runs free"}

CycleLimit = Literal["greens", "crossings", "reds"]
"""What keeps a signal from a cycle."""
CYCLE_LIMITS = {
    "greens": "green limits",
    "crossings": "crossings' waits (--max-pedestrian-wait)",
    "reds": "limits on the length of a red",
}


class PhaseChange(NamedTuple):
    phase: str
    before: float
    after: float


class CrossingChange(NamedTuple):
    """A pedestrian crossing's green in one cycle, and the longest wait for it."""

    crossing: str
    green_before: float
    green_after: float
    wait_before: float
    wait_after: float


@finding("changed", about="signal")
def signal_changed(
    names: Names,
    signal: str,
    streets: str,
    cycle_before: float,
    cycle_after: float,
    phases: tuple[PhaseChange, ...],
    control: Control | None,
    recalled: tuple[str, ...],
) -> str:
    """`control` is None where it stays. `recalled` are the NEMA phases that are put on maximum recall."""
    lengths = [f"phase {each.phase} from {each.before:g} to {each.after:g} s" for each in phases]
    if cycle_before != cycle_after:
        lengths.insert(0, f"its cycle from {cycle_before:g} to {cycle_after:g} s")
    clauses = []
    if lengths:
        clauses.append(f"changes {', '.join(lengths)}")
    if control:
        clauses.append(NEW_CONTROL[control])
    if recalled:
        noun = "phase" if len(recalled) == 1 else "phases"
        clauses.append(f"has {noun} {in_series(recalled)} on maximum recall")
    return f"Signal {names.signal(signal, streets)} {'; it '.join(clauses)}."


@finding("left-alone", about="signal")
def signal_locked(names: Names, signal: str, streets: str, reason: str) -> str:
    return f"Signal {names.signal(signal, streets)} stays as it is: {reason}."


@finding("left-alone", about="signal")
def cycle_out_of_reach(
    names: Names,
    signal: str,
    streets: str,
    own_cycle: float | None,
    common_cycle: float,
    nearest: float,
    limit: CycleLimit,
) -> str:
    """`own_cycle` is None for a signal that runs free. `nearest` is the nearest cycle that it could run."""
    bound = "at least" if common_cycle < nearest else "at most"
    return (
        f"Signal {names.signal(signal, streets)} {_stays(own_cycle)}: its {CYCLE_LIMITS[limit]} allow {bound} "
        f"{nearest:g} s, so it cannot join the {common_cycle:g} s cycle."
    )


@finding("left-alone", about="signal")
def off_common_cycle(names: Names, signal: str, streets: str, own_cycle: float | None) -> str:
    return f"Signal {names.signal(signal, streets)} {_stays(own_cycle)}: the search found no gain in the common cycle."


def _stays(cycle: float | None) -> str:
    return "keeps running free" if cycle is None else f"keeps its {cycle:g} s cycle"


@finding("changed", about="signal")
def worst_hit_approach(names: Names, signal: str, edge: str, delay_before: float, delay_after: float) -> str:
    return (
        f"The worst-hit approach is {names.edge(edge)} at signal {names.signal(signal)}: "
        f"predicted car delay rises from {delay_before:.0f} to {delay_after:.0f} s."
    )


@finding("warning")
def bands_raise_delay(names: Names, model: str, bus_rise: float | None, person_rise: float | None) -> str:
    """A rise is None where it is too small to notice."""
    rises = []
    if bus_rise is not None:
        rises.append(f"bus delay by {bus_rise:.1f} s")
    if person_rise is not None:
        rises.append(f"person delay by {person_rise:.1f} s")
    return (
        f"{MODEL_NAMES[model]} looks only at bands, and is predicted to raise {in_series(rises)} per trip. "
        "The default model, auto, lowers delay: leave out --model."
    )


@finding("warning", about="signal")
def long_red(names: Names, signal: str, streets: str, red: float) -> str:
    return f"Signal {names.signal(signal, streets)} keeps a link red for {red:g} s; choose a shorter --cycle."


@finding("pedestrians", about="signal")
def pedestrians_lose(
    names: Names, signal: str, streets: str, crossings: tuple[CrossingChange, ...], at_worst: bool
) -> str:
    """Under switching rules the figures are `at_worst`: the worst that buses or traffic can bring about."""
    changes = "; ".join(
        f"'{each.crossing}' green {each.green_before:g} to {each.green_after:g} s, "
        f"longest wait {each.wait_before:g} to {each.wait_after:g} s"
        for each in crossings
    )
    when = " at worst" if at_worst else ""
    return f"Signal {names.signal(signal, streets)}{when}: crossing {changes}."


@finding("warning", about="signals")
def greens_cannot_move(names: Names, signals: tuple[str, ...]) -> str:
    return (
        f"--retime can move no green at {count(len(signals), 'signal')} ({names.signal(signals[0])} first): "
        f"each phase is under {SHORTEST_ADJUSTABLE:g} s or has minDur equal to maxDur. "
        "Join phases that show the same lights, or give a green a minDur and a maxDur."
    )


@finding("note", about="signals")
def fixed_time_leaves_out_nema(names: Names, signals: tuple[str, ...]) -> str:
    return (
        f"--fixed-time leaves out {count(len(signals), 'NEMA controller')} ({names.signal(signals[0])} first). "
        "For fixed greens, list every phase in its maxRecall."
    )


@finding("warning")
def no_signal_can_run_cycle(names: Names, shortest: int, longest: int, nearest: float, limit: CycleLimit) -> str:
    asked = f"{shortest}" if shortest == longest else f"{shortest} to {longest}"
    return f"No signal can run a cycle of {asked} s: the nearest that {CYCLE_LIMITS[limit]} allow is {nearest:g} s."
