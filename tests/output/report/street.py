"""A street whose diagram can be drawn by hand.

Signals stand 400 m apart, on an 80 s cycle with 40 s of green and 3 s of yellow. Buses take 40 s from one to the
next. On every second link that is 20 s of driving and 20 s at a stop, 100 m on. So offsets of 0, 40, 0 ... give
both directions the whole green, and equal offsets give them nothing.
"""

from collections.abc import Sequence
from dataclasses import replace

from sumo_busband.bands.evaluate import evaluate_bands
from sumo_busband.evaluation import AS_IS, Change, Evaluation, LineMeasures, PassageMeasures, Row, Trajectory
from sumo_busband.network import Call, Connection, Lane, Leg, Line, Movement, Network, Passage, Stop
from sumo_busband.plan import BandModel, Plan, Prediction, Timings
from sumo_busband.signals import Phase, Signal

PHASES = (Phase(40, "Gr"), Phase(3, "yr"), Phase(34, "rG"), Phase(3, "ry"))


def line(name: str, signals: Sequence[str], way: str | None = None, stop: str = "market", buses: float = 12) -> Line:
    """Lines of the same `way` make the same movements."""
    movements = [(f"{way or name}@{signal}", signal) for signal in signals]
    passages = tuple(Passage(movement, signal, (Connection(movement, 0),)) for movement, signal in movements)
    links = [Leg(400, 20, (Call(stop, 100, 20, running_time=5),)) if i % 2 else Leg(400, 40) for i in range(99)]
    return Line(name, buses / 3600, passages, (Leg(200, 20), *links[: len(signals) - 1], Leg(200, 20)))


def network(*lines: Line) -> Network:
    lines = lines or (line("east", "ABC"), line("west", "CBA"))
    passages = [passage for each in lines for passage in each.passages]
    names = dict.fromkeys(passage.signal for passage in passages)
    stops = [call.stop for each in lines for leg in each.legs for call in leg.calls]
    return Network(
        signals={name: Signal(name, PHASES, position=(400 * index, 0)) for index, name in enumerate(names)},
        movements={each.movement: Movement(each.movement, each.signal, each.connections, 0.01) for each in passages},
        lanes={each.movement: Lane(each.movement) for each in passages},
        lines=lines,
        stops={name: Stop(name, berths=9, position=(500, 0)) for name in stops},
        bus_flow=sum(each.flow for each in lines),
    )


def changed(street: Network, signal: str, **fields) -> Network:
    return street.with_signals([replace(street.signals[signal], **fields)])


def timings(street: Network, model: BandModel = "m2") -> Timings:
    progression = evaluate_bands(street, model)
    return Timings(street, progression.bands, Prediction(40, 20, 30, {}, {}, {}), progression.findings)


def plan(street: Network | None = None, model: BandModel = "m2") -> Plan:
    """Every second signal moves by half a cycle."""
    street = street or network()
    moved = street.with_signals(replace(signal, offset=40) for signal in list(street.signals.values())[1::2])
    planned = timings(moved, model)
    return Plan(model, planned, timings(street, model), "optimal", 40, 40, 0.1, planned.findings)


def bus(route: Line, name: str, departure: float) -> Trajectory:
    """A bus that keeps to the line's times, seen every second."""
    times, distances = [departure], [0.0]
    for leg in route.legs:
        start = distances[-1]
        for second in range(1, round(leg.travel_time) + 1):
            stood = sum(min(max(second - call.running_time, 0), call.dwell) for call in leg.calls)
            times.append(times[-1] + 1)
            distances.append(start + leg.distance * (second - stood) / leg.running_time)
    return Trajectory(route.id, name, tuple(times), tuple(distances))


def evaluation(street: Network, buses: int = 3, name: str = "plan.add.xml") -> Evaluation:
    """Bus delay falls from 50 s to 40 s, car delay rises from 20 s to 21 s, and person delay is unclear."""

    def row(plan: str, delays: tuple[float, ...], changes: dict[str, Change]) -> Row:
        measures = dict(zip(("bus_delay", "car_delay", "person_delay", "bus_halts"), delays, strict=True))
        lines = {
            each.id: LineMeasures(
                buses,
                delays[0],
                200,
                5,
                (0.75, 0.25),
                tuple(PassageMeasures(p.signal, 0.25, 0.5) for p in each.passages),
            )
            for each in street.lines
        }
        runs = tuple(bus(each, f"{each.id}.{n}", 790 + 320 * n) for each in street.lines for n in range(buses))
        return Row(
            plan, measures | {"teleports": 0}, changes, (0.75, 0.25), lines, dict.fromkeys(street.stops, 0.3), runs
        )

    changes = {
        "bus_delay": Change(-10, (-12, -8), "better"),
        "car_delay": Change(1, (0.5, 1.5), "worse"),
        "person_delay": Change(-3, (-7, 1), "no clear difference"),
        "bus_halts": Change(-1, (-1.2, -0.8), "better"),
    }
    return Evaluation((1, 2, 3), (row(AS_IS, (50, 20, 30, 2), {}), row(name, (40, 21, 27, 1), changes)))
