"""How long the phases of a free-running signal last on average, and what more a controller can give a full lane."""

import math
from collections.abc import Sequence

from sumo_busband.flow.behaviour import Behaviour
from sumo_busband.flow.gap_out import GAP_OUT, WatchedLane, mean_green
from sumo_busband.flow.lanes import GREEN, YIELD, Queue, light
from sumo_busband.flow.rings import mean_stages
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import LONGEST_CYCLE, Signal
from sumo_busband.timing.limits import actuated_phases, running_limits


def runs_free(signal: Signal) -> bool:
    """Whether the flow model treats it as having no cycle, as it also does with one whose cycle is very long."""
    return signal.runs_free or signal.cycle > LONGEST_CYCLE


def running_durations(signal: Signal, lanes: Sequence[WatchedLane]) -> tuple[float, ...]:
    """The mean durations, shrunk to the longest cycle that the model lays out."""
    durations = _mean_durations(signal, lanes)
    scale = min(1.0, LONGEST_CYCLE / sum(durations))
    return tuple(duration * scale for duration in durations)


def _mean_durations(signal: Signal, lanes: Sequence[WatchedLane]) -> tuple[float, ...]:
    if signal.keeps_cycle:
        return signal.durations
    if signal.observed:
        return signal.observed
    if signal.skips_phases:
        return mean_stages(signal, lanes)
    limits = _limits(signal)
    durations = [own.shortest for own in limits]
    extending = {phase: extending_lanes(signal, phase, lanes) for phase in actuated_phases(signal)}
    for _ in range(GAP_OUT.rounds):
        for phase, own in extending.items():
            clearing_times = [lane.clearing_time([phase], durations) for lane in own]
            durations[phase] = mean_green(clearing_times, sum(lane.flow for lane in own), GAP_OUT.gap, limits[phase])
    return tuple(durations)


def extending_lanes(signal: Signal, phase: int, lanes: Sequence[WatchedLane]) -> list[WatchedLane]:
    """Those whose traffic keeps a phase of an actuated program green."""
    return [lane for lane in lanes if _extends(lane, signal, phase)]


def _extends(lane: WatchedLane, signal: Signal, phase: int) -> bool:
    """SUMO does not hold a green for a lane whose vehicles all give way in it, and have a green of their own too."""
    if not lane.rates[phase]:
        return False
    for stream in lane.streams:
        lights = [light(each.state, stream.indices) for each in signal.phases]
        if lights[phase] == GREEN or (lights[phase] == YIELD and GREEN not in lights):
            return True
    return False


def headroom(signal: Signal, durations: Sequence[float], queue: Queue, behaviour: Behaviour) -> float:
    """By what factor the controller can raise a lane's capacity above its mean, by running its greens to maxDur."""

    def green_share(under: Sequence[float]) -> float:
        return (sum(under[phase] for phase in queue[0].phases) - behaviour.start_loss) / sum(under)

    usual_share = green_share(durations)
    if usual_share <= 0:
        return 1.0
    stretched = list(durations)
    for phase, own in enumerate(_limits(signal)):
        if any(phase in stream.phases for stream in queue):
            stretched[phase] = own.longest
    return max(1.0, green_share(stretched) / usual_share)


def reserve(signal: Signal, queue: Queue, behaviour: Behaviour) -> float:
    """The same for a coordinated NEMA controller, given with its mean greens and its splits as `max_duration`."""
    if not signal.skips_phases:
        return 1.0
    phases = [signal.phases[index] for index in queue[0].phases]
    usual = sum(phase.duration for phase in phases) - behaviour.start_loss
    longest = sum(max(phase.max_duration or 0.0, phase.duration) for phase in phases) - behaviour.start_loss
    return longest / usual if usual > 0 else 1.0


def _limits(signal: Signal) -> list[GreenLimits]:
    """The durations that each phase takes as the signal runs. A NEMA controller's duration is its longest green."""
    actuated = actuated_phases(signal)
    limits = []
    for index, (running, duration) in enumerate(zip(running_limits(signal), signal.durations, strict=True)):
        if index not in actuated:
            limits.append(GreenLimits.exactly(duration) if running.is_adjustable else running)
            continue
        longest = duration if signal.skips_phases else running.longest
        if longest == math.inf:
            longest = GAP_OUT.longest_green
        limits.append(GreenLimits(running.shortest, max(running.shortest, longest)))
    return limits
