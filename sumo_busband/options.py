"""The choices that shape a plan, checked against their ranges and against the network."""

import math
from collections.abc import Collection
from dataclasses import dataclass, replace
from typing import get_args

from sumo_busband.errors import InputError, nearest
from sumo_busband.network import BUS_LOAD, CAR_LOAD, Line, Network
from sumo_busband.plan import Model
from sumo_busband.signals import LONGEST_CYCLE

SHORTEST_CYCLE = 10


@dataclass(frozen=True)
class Options:
    """See `optimize` for their meaning."""

    model: Model = "auto"
    time_limit: float | None = None
    cycle: float | tuple[float, float] | None = None
    retime: bool = False
    fixed_time: bool = False
    lines: Collection[str] | None = None
    lock: Collection[str] = ()
    dwell_sd: float | None = None
    bus_load: float = BUS_LOAD
    car_load: float = CAR_LOAD
    reliability: float = 0.9

    def __post_init__(self) -> None:
        _check_known("model", [self.model], get_args(Model))
        for name in ("time_limit", "bus_load", "car_load"):
            value = getattr(self, name)
            if value is not None and not 0 < value < math.inf:
                raise InputError(f"{name.replace('_', ' ')} must be a number above 0, not {value:g}")
        if self.dwell_sd is not None and not 0 <= self.dwell_sd < math.inf:
            raise InputError(f"dwell sd must be 0 or more seconds, not {self.dwell_sd:g}")
        if not 0 < self.reliability < 1:
            raise InputError(f"reliability must lie between 0 and 1, such as 0.9, not {self.reliability:g}")
        if self.retime and self.model != "auto":
            raise InputError(f"retiming needs the model 'auto', since '{self.model}' chooses offsets only")
        if self.cycle is not None:
            _check_cycle(*self._cycle_ends)

    @property
    def _cycle_ends(self) -> tuple[float, float]:
        assert self.cycle is not None
        return self.cycle if isinstance(self.cycle, Collection) else (self.cycle, self.cycle)

    @property
    def cycle_range(self) -> tuple[int, int] | None:
        """The shortest and longest common cycle that the user allows, in whole seconds."""
        if self.cycle is None:
            return None
        low, high = self._cycle_ends
        return math.ceil(low), math.floor(high)

    def applied_to(self, network: Network) -> Network:
        """The network with the chosen lines, locks, dwell spread and loads."""
        if not isinstance(network, Network):
            raise InputError(f"a Network is needed, not a {type(network).__name__}; pass the scenario's `.network`")
        lock, lines = _names(self.lock), None if self.lines is None else _names(self.lines)
        _check_known("signal", lock, network.signals)
        _check_known("line", lines or (), [line.id for line in network.lines])
        if lines is not None and not lines:
            raise InputError("no line is chosen; name at least one, or leave the option out to plan for all")
        endless = (signal for signal in network.signals.values() if signal.cycle > LONGEST_CYCLE and not signal.locked)
        locked = [replace(signal, locked=f"its cycle is over {LONGEST_CYCLE} s") for signal in endless]
        locked += [replace(network.signals[name], locked="it was locked by an option") for name in lock]
        chosen = (line if lines is None else replace(line, chosen=line.id in lines) for line in network.lines)
        return replace(
            network.with_signals(locked),
            lines=tuple(line if self.dwell_sd is None else _with_dwell_sd(line, self.dwell_sd) for line in chosen),
            bus_load=self.bus_load,
            car_load=self.car_load,
        )


def _names(names: Collection[str]) -> Collection[str]:
    return [names] if isinstance(names, str) else names


def _check_known(kind: str, names: Collection[str], known: Collection[str]) -> None:
    for name in names:
        if name not in known:
            raise InputError(f"there is no {kind} '{name}'; {nearest(name, known)}")


def _check_cycle(low: float, high: float) -> None:
    for end in (low, high):
        if not SHORTEST_CYCLE <= end <= LONGEST_CYCLE:
            raise InputError(f"cycle must be from {SHORTEST_CYCLE} to {LONGEST_CYCLE} s, not {end:g}")
    if low > high:
        raise InputError(f"the cycle range {low:g}:{high:g} runs backwards; write {high:g}:{low:g}")
    if math.ceil(low) > high:
        raise InputError(f"cycle must be a whole number of seconds, such as {round(low)}, not {low:g}")


def _with_dwell_sd(line: Line, dwell_sd: float) -> Line:
    legs = (replace(leg, calls=tuple(replace(call, dwell_sd=dwell_sd) for call in leg.calls)) for leg in line.legs)
    return replace(line, legs=tuple(legs))
