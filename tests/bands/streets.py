"""Small networks built straight from the data model."""

import random
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from sumo_busband.network import Call, Connection, Lane, Leg, Line, Link, Movement, Network, Passage, Stop
from sumo_busband.signals import Phase, Signal

MAIN, SIDE = 0, 1


def corridor(
    cycle: float,
    greens: Sequence[float],
    times: Sequence[float],
    *,
    back_times: Sequence[float] | None = None,
    offsets: Sequence[float] | None = None,
    buses: tuple[float, float] = (12, 12),
    stops: Sequence[int] = (),
    berths: int = 9,
    dwell_sd: float = 0.0,
    cars: float = 0.0,
    side_cars: float = 0.0,
    car_times: Sequence[float] | None = None,
) -> Network:
    """Signals S0, S1 ... with the lines east and west, `buses` an hour each, and a stop on the links `stops`.

    `times` are the buses' whole travel times. Of `cars` a second on one lane, `side_cars` have just turned in.
    """
    count = len(greens)
    signals = [
        Signal(f"S{i}", (Phase(green, "Gr"), Phase(cycle - green, "rG")), offsets[i] if offsets else 0.0)
        for i, green in enumerate(greens)
    ]
    movements, links, lines, places = {}, [], [], {}
    for name, flow, order, own_times in (
        ("east", buses[0], range(count), times),
        ("west", buses[1], range(count)[::-1], back_times or times),
    ):
        for i in order:
            movements[f"{name}{i}"] = Movement(f"{name}{i}", f"S{i}", (Connection(f"{name}{i}", MAIN),), cars)
            movements[f"{name}-in{i}"] = Movement(f"{name}-in{i}", f"S{i}", (Connection(f"{name}-in{i}", SIDE),))
        legs = [Leg(100, 10)]
        for i, j in pairwise(order):
            link = min(i, j)
            calls = (Call(f"{name}-stop{link}", 50, 5, dwell_sd),) if link in stops else ()
            places |= {call.stop: Stop(call.stop, berths) for call in calls}
            legs.append(Leg(300, own_times[link] - 5 * len(calls), calls))
            for source, share in ((f"{name}{i}", cars - side_cars), (f"{name}-in{i}", side_cars)):
                links.append(Link(source, f"{name}{j}", share, 300, (car_times or own_times)[link]))
        passages = tuple(passage(movements[f"{name}{i}"]) for i in order)
        if flow:
            lines.append(Line(name, flow / 3600, passages, (*legs, Leg(100, 10))))
    lanes = {name: Lane(name) for name in movements}
    return Network({s.id: s for s in signals}, movements, lanes, tuple(lines), tuple(links), places)


def passage(movement: Movement) -> Passage:
    return Passage(movement.id, movement.signal, movement.connections)


def with_line(network: Network, name: str, movements: Sequence[str], times: Sequence[float], buses: float) -> Network:
    legs = tuple(Leg(300, time) for time in (10, *times, 10))
    line = Line(name, buses / 3600, tuple(passage(network.movements[m]) for m in movements), legs)
    return replace(network, lines=(*network.lines, line))


def changed(network: Network, signal: str, **fields) -> Network:
    return network.with_signals([replace(network.signals[signal], **fields)])


def with_offsets(network: Network, offsets: Mapping[str, float]) -> Network:
    return network.with_signals(replace(network.signals[name], offset=offset) for name, offset in offsets.items())


def random_corridor(seed: int, signals: int = 3, cycle: int = 24, shortest: float = 0.35) -> Network:
    """Two-way, with queues, dwell spread, and one-berth stops whose capacity binds."""
    draw = random.Random(seed)
    times = [draw.uniform(8, 8 + cycle) for _ in range(signals - 1)]
    return corridor(
        cycle,
        [draw.randint(round(shortest * cycle), round(0.75 * cycle)) for _ in range(signals)],
        times,
        back_times=[time + draw.uniform(-2, 2) for time in times],
        offsets=[draw.randrange(cycle) for _ in range(signals)],
        buses=(3600 / cycle * 0.9, 3600 / cycle * draw.choice([0.9, 0.7, 0.4])),
        stops=[link for link in range(signals - 1) if link == 0 or draw.random() < 0.4],
        berths=1,
        dwell_sd=draw.choice([0, 0.05, 0.12]) * cycle,
        cars=0.09,
        side_cars=draw.uniform(0, 0.04),
        car_times=[time * draw.uniform(0.5, 0.9) for time in times],
    )


def random_crossing(seed: int, cycle: int = 24) -> Network:
    """A two-way street of three signals, a line that crosses it at S1 from N to T, and one that turns from N to S2.

    A third turns off the street at S1 toward T, so that the lines close loops through their offsets.
    """
    draw, network = random.Random(f"crossing {seed}"), random_corridor(seed, 3, cycle)
    movements = dict(network.movements)
    for name in ("N", "T"):
        green = draw.randint(round(0.35 * cycle), round(0.75 * cycle))
        signal = Signal(name, (Phase(green, "Gr"), Phase(cycle - green, "rG")), draw.randrange(cycle))
        network = network.with_signals([signal])
        movements[name] = Movement(name, name, (Connection(name, MAIN),), 0.06)
    network = replace(network, movements=movements, lanes={name: Lane(name) for name in movements})
    down, beyond = (draw.uniform(8, 8 + cycle) for _ in range(2))
    for name, route, times in (
        ("crossing", ["N", "east-in1", "T"], [down, beyond]),
        ("joining", ["N", "west-in1", "east2"], [down + draw.uniform(0, 3), draw.uniform(8, 8 + cycle)]),
        ("leaving", ["east0", "east1", "T"], [draw.uniform(8, 8 + cycle), beyond + draw.uniform(0, 3)]),
    ):
        network = with_line(network, name, route, times, draw.uniform(30, 120))
    return network
