"""A line's band as the times at which its buses should cross each stop line. Times are seconds."""

from collections.abc import Iterable, Mapping, Sequence
from typing import NamedTuple

from sumo_busband.network import Line, Network
from sumo_busband.plan import Band
from sumo_busband.signals import Signal
from sumo_busband.simulation.demand import BandWindow

RELEASE_MARGIN = 1.0
"""Seconds kept clear at each edge of the band, since buses depart at whole seconds and drive a little unevenly."""


Windows = Mapping[str, Sequence[BandWindow | None]]
"""By line, a window for each passage, or None where it has no band."""


class PeriodTimings(NamedTuple):
    """The signals that run from `begin` until `end`, and the bands that they promise."""

    begin: float
    end: float
    signals: tuple[Signal, ...]
    windows: Windows


def band_windows(network: Network, bands: Sequence[Band]) -> Windows:
    """Each line's own band. Under a car model, that is the car band which shares most of the line's movements."""
    return {line.id: _line_windows(line, network, bands) for line in network.lines}


def _line_windows(line: Line, network: Network, bands: Sequence[Band]) -> tuple[BandWindow | None, ...]:
    movements = _movements(line)
    for band in bands:
        if band.line.id == line.id and _movements(band.line) == movements:
            return tuple(_windows_of(band, network))
    car_bands = [
        dict(zip(_movements(band.line), _windows_of(band, network), strict=True))
        for band in bands
        if band.line.vehicle_class == "passenger"
    ]
    closest = max(car_bands, key=lambda windows: len(windows.keys() & movements), default={})
    return tuple(closest.get(movement) for movement in movements)


def _movements(line: Line) -> list[str]:
    return [passage.movement for passage in line.passages]


def _windows_of(band: Band, network: Network) -> Iterable[BandWindow | None]:
    for passage in band.passages:
        signal = network.signals[passage.signal]
        if passage.band_width > 0 and signal.keeps_cycle:
            yield BandWindow(signal.cycle, passage.band_start, passage.band_width)
        else:
            yield None


def releases(lines: Iterable[Line], windows: Windows, step: float) -> dict[str, BandWindow]:
    """When each vehicle and flow must depart to meet its first signal inside the band. It enters during one `step`."""
    by_vehicle: dict[str, BandWindow] = {}
    for line in lines:
        at_first_signal = next(iter(windows.get(line.id, ())), None)
        if at_first_signal is None:
            continue
        margin = min(RELEASE_MARGIN, at_first_signal.width / 2)
        start = at_first_signal.start + margin - line.legs[0].band_time - step
        departures = BandWindow(at_first_signal.cycle, start, at_first_signal.width - 2 * margin)
        for vehicle in line.vehicles:
            by_vehicle[vehicle] = departures
    return by_vehicle
