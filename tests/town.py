"""Small scenarios written by hand, and plain SUMO as the oracle for what they mean."""

import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from types import ModuleType

import libsumo

from sumo_busband.network import Network
from sumo_busband.plan import Plan, Timings
from sumo_busband.signals import Signal
from sumo_busband.sumo import binaries

NODES = """
<node id="W" x="-300" y="0"/> <node id="E" x="700" y="0"/>
<node id="A" x="0" y="0" type="traffic_light"/> <node id="An" x="0" y="200"/> <node id="As" x="0" y="-200"/>
<node id="B" x="400" y="0" type="traffic_light"/> <node id="Bn" x="400" y="200"/> <node id="Bs" x="400" y="-200"/>
"""
STREETS = ("W A", "A B", "B E", "An A", "As A", "Bn B", "Bs B")
EAST, WEST = "W_A A_B B_E", "E_B B_A A_W"
BUS = '<vType id="bus" vClass="bus"/>'
BUSES = f'{BUS}<flow id="east" type="bus" begin="0" end="3600" period="300"><route edges="{EAST}"/></flow>'
STOP = '<busStop id="market" lane="A_B_0" startPos="180" endPos="200"/>'
LIGHTS = 12
"""Of each signal: right, straight and left from the north, the east, the south and the west."""


def two_way(*streets: str, more: str = "") -> str:
    """Edges named `from_to` for each street "from to", both ways."""
    ways = [way for street in streets for way in (street.split(), street.split()[::-1])]
    return "".join(f'<edge id="{a}_{b}" from="{a}" to="{b}" {more}/>' for a, b in ways)


EDGES = two_way(*STREETS)


@cache
def network(*options: str, nodes: str = NODES, edges: str = EDGES, connections: str = "") -> str:
    """By default, crossroads A and B with signals, 400 m apart on a street from W to E. One lane each way."""
    with tempfile.TemporaryDirectory() as scratch:
        arguments = ["-o", "net.xml", "--no-turnarounds", *options]
        for kind, text in (("node", nodes), ("edge", edges), ("connection", connections)):
            Path(scratch, kind).write_text(f"<{kind}s>{text}</{kind}s>", encoding="utf-8")
            arguments += [f"--{kind}-files", kind]
        run("netconvert", *arguments, cwd=Path(scratch))
        text = Path(scratch, "net.xml").read_text(encoding="utf-8")
    return '<?xml version="1.0" encoding="UTF-8"?>\n' + text[text.index("<net ") :]


def run(program: str, *arguments: object, cwd: Path | None = None) -> str:
    done = binaries.run(program, [str(argument) for argument in arguments], cwd)
    assert done.returncode == 0, done.stderr
    return done.stderr


def write(folder: Path, routes: str = BUSES, additional: str = "", net: str | None = None, **options: object) -> Path:
    """Writes town.net.xml, town.rou.xml, town.add.xml and town.sumocfg. Options are SUMO's, with _ for -."""
    folder.mkdir(exist_ok=True)
    files = {"net_file": "town.net.xml", "route_files": "town.rou.xml", "additional_files": "town.add.xml"}
    settings = "".join(f'\n<{name.replace("_", "-")} value="{value}"/>' for name, value in (files | options).items())
    for name, text in {
        "town.net.xml": net or network(),
        "town.rou.xml": f"<routes>\n{routes}\n</routes>\n",
        "town.add.xml": f"<additional>\n{additional}\n</additional>\n",
        "town.sumocfg": f"<configuration>{settings}\n</configuration>\n",
    }.items():
        (folder / name).write_text(text, encoding="utf-8")
    return folder / "town.sumocfg"


def program(*phases: str, signal: str = "A", more: str = "", **attributes: object) -> str:
    """A tlLogic from phases such as "30 G" or '5 y next="0"'. A state of one light is shown to all."""
    settings = {"id": signal, "type": "static", "programID": "own"} | attributes
    parts = [[*phase.split(maxsplit=2), ""] for phase in phases]
    body = "".join(
        f'<phase duration="{d}" state="{s * LIGHTS if len(s) == 1 else s}" {rest}/>' for d, s, rest, *_ in parts
    )
    return "<tlLogic " + " ".join(f'{name}="{value}"' for name, value in settings.items()) + f">{body}{more}</tlLogic>"


@contextmanager
def sumo(*arguments: object) -> Iterator[ModuleType]:
    libsumo.start(["sumo", "-W", "--no-step-log", "-X", "never", *map(str, arguments)])
    try:
        yield libsumo
    finally:
        libsumo.close()


def lights(*arguments: object, seconds: int = 300) -> dict[str, dict[float, str]]:
    """The state that each signal shows in each second of a run."""
    with sumo(*arguments) as simulation:
        signals = simulation.trafficlight
        shown: dict[str, dict[float, str]] = {name: {} for name in signals.getIDList()}
        for _ in range(seconds):
            now = simulation.simulation.getTime()
            simulation.simulationStep()
            for name, states in shown.items():
                states[now] = signals.getRedYellowGreenState(name)
    return shown


def is_green(signal: Signal, index: int, time: float) -> bool:
    return any((time - signal.offset - start) % signal.cycle < length for start, length in signal.greens([index]))


def disagreements(signal: Signal, states: dict[float, str]) -> list[float]:
    """The seconds in which SUMO lets other connections go than the signal's green windows say."""
    return [
        time
        for time, state in states.items()
        if any(is_green(signal, index, time) != (light in "GgsoO") for index, light in enumerate(state))
    ]


def departed(config: Path, *arguments: object) -> list[tuple[str, str, tuple[str, ...]]]:
    """The id, class and route of each vehicle that SUMO sends off."""
    vehicles = []
    with sumo("-c", config, *arguments) as simulation:
        end, vehicle = simulation.simulation.getEndTime(), simulation.vehicle
        while simulation.simulation.getTime() < end if end > 0 else simulation.simulation.getMinExpectedNumber():
            simulation.simulationStep()
            names = simulation.simulation.getDepartedIDList()
            vehicles += [(name, vehicle.getVehicleClass(name), vehicle.getRoute(name)) for name in names]
    return vehicles


def crossing_times(config: Path, edges: list[str], prefix: str = "") -> list[list[float]]:
    """For each vehicle with that id prefix, the seconds from departure until its front leaves each edge."""
    goals: dict[str, list[float]] = {}
    times: dict[str, list[float]] = {}
    with sumo("-c", config) as simulation:
        vehicle, clock, lane = simulation.vehicle, simulation.simulation, simulation.lane
        while clock.getMinExpectedNumber():
            simulation.simulationStep()
            for name in (name for name in clock.getDepartedIDList() if name.startswith(prefix)):
                goals[name] = [vehicle.getDrivingDistance(name, edge, lane.getLength(f"{edge}_0")) for edge in edges]
                times[name] = []
            for name in goals.keys() & vehicle.getIDList():
                while goals[name] and (beyond := vehicle.getDistance(name) - goals[name][0]) > 0:
                    now = clock.getTime() - clock.getDeltaT() - vehicle.getDeparture(name)
                    times[name].append(now - beyond / vehicle.getSpeed(name))
                    goals[name].pop(0)
    return list(times.values())


def plan_of(network: Network, *signals: Signal) -> Plan:
    """A plan that gives these signals their timings."""
    return Plan("m1", Timings(network.with_signals(signals), ()), Timings(network, ()), "feasible", 0.0, None, 0.0)


def count(network: Network, flow: float) -> float:
    """Vehicles in the network's period."""
    return flow * (network.end - network.begin)


def messages(network: Network) -> str:
    return "\n".join(finding.message for finding in network.findings)


PLAIN = ("30 G", "3 y", "47 r")
SCHEDULED = (
    program(*PLAIN, programID="night")
    + program("25 G", "3 y", "32 r", programID="day", offset=13)
    + '<WAUT id="clock" refTime="0" startProg="night"><wautSwitch time="{switch}" to="day"/></WAUT>'
    + '<wautJunction wautID="clock" junctionID="A"/>'
)
"""Signal A changes from an 80 s program to a 60 s one at the time `switch`."""
_RINGS = {
    "ring1": "0,2,0,4",
    "ring2": "0,6,0,8",
    "barrierPhases": "4,8",
    "barrier2Phases": "2,6",
    "total-cycle-length": 90,
}
NEMA = program(
    *(
        f'99 {state} name="{name}" minDur="5" maxDur="40" vehext="2" yellow="3" red="2"'
        for name, state in ((2, "rrrrrrrrrGGg"), (4, "GGgrrrrrrrrr"), (6, "rrrGGgrrrrrr"), (8, "rrrrrrGGgrrr"))
    ),
    type="NEMA",
    more="".join(f'<param key="{key}" value="{value}"/>' for key, value in _RINGS.items()),
)
