"""Small scenarios drawn from SUMO's options, program types, schedules and stop attributes, each with a command."""

import tempfile
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from itertools import accumulate, pairwise
from pathlib import Path
from random import Random
from typing import NamedTuple
from xml.etree import ElementTree

from tools.lights_oracle import SumoError, run

PERIOD = 900
STREETS = (
    ("AB", ()),
    ("ABC", ()),
    ("AB", ("--default.lanenumber", "2")),
    ("AB", ("--sidewalks.guess", "--crossings.guess", "--tls.crossing-clearance.time", "12")),
    ("ABC", ("--tls.default-type", "actuated", "--tls.allred.time", "2", "--tls.min-dur", "10")),
)
"""The signals along the main street, and netconvert's options."""
SUMO_OPTIONS = (
    {"step-length": 0.5},
    {"step-method.ballistic": True},
    {"scale": 0.7},
    {"scale": 1.5},
    {"mesosim": True},
    {"mesosim": True, "meso-junction-control": True},
    {"tls.all-off": True},
    {"load-state": "state.xml"},
    {"load-state": "state.xml"},
    {"ignore-route-errors": True},
    {"no-internal-links": True},
    {"random-depart-offset": 20},
    {"max-depart-delay": 5},
    {"time-to-teleport": 30},
    {"human-readable-time": True, "precision": 0},
    {"output-prefix": "TIME", "tripinfo-output": "trips.xml"},
    {"device.rerouting.probability": 0.5},
    {"tls.actuated.jam-threshold": 20},
    {"tls.actuated.detector-length": 10},
    {"default.action-step-length": 2},
    {"use-stop-ended": True},
    {"route-steps": 50},
)
STOPS = (
    'duration="20"',
    'duration="norm(20,5)"',
    'duration="0:00:12" parking="true"',
    'duration="5" until="{due}"',
    'until="{due}" speed="8"',
    'speed="5"',
    'duration="20" onDemand="true"',
    'duration="10" expected="nobody" extension="15"',
    'duration="10" triggered="person" extension="5"',
    'duration="10" arrival="{due}" ended="{due}"',
    'duration="15" line="P&amp;R" tripId="7" actType="a &lt; b"',
    'duration="15" jump="10"',
    'duration="15" posLat="0.5" permitted="nobody"',
)
ENDS = ("", "", "", 'departEdge="1"', 'arrivalEdge="1"', 'departSpeed="0" departPos="100"', 'arrivalPos="20"')
MODELS = (
    "",
    "",
    "",
    "--retime",
    "--retime",
    *(f"--model {name}" for name in ("m1", "m2", "m2", "maxband", "multiband")),
)
EXTRAS = ("--fixed-time", "--cycle 60", "--cycle 100", "--cycle 70:74", "--lock B")
CONTROLS = (
    *("--priority", "--priority --actuate", "--actuate", "--priority --late 10", "--min-green 12"),
    *("--min-green 10 --walking-speed 0.8", "--periods {},{},{}", "--periods {},{},{} --priority"),
)
"""These cost more to plan, so only some cases get one."""


class Case(NamedTuple):
    """`routes` are each line's edges, and `options` the words of the planning command."""

    config: Path
    routes: dict[str, list[str]]
    options: list[str]


def draw_case(folder: Path, seed: int, *, control_every: int = 4) -> Case:
    """The seeds that `control_every` divides get one of `CONTROLS`, on the same streets, programs and stops."""
    random = Random(seed)
    signals, building = random.choice(STREETS)
    net = _network(signals, building)
    options = {
        name: value for each in random.sample(SUMO_OPTIONS, random.randint(0, 2)) for name, value in each.items()
    }
    begin = random.choice([200, 1013] if "load-state" in options else [0, 0, 0, 1013, 25200])
    start = begin - 200 if "load-state" in options else begin
    control = Random(-seed - 1).choice(CONTROLS) if control_every and seed % control_every == 0 else ""
    end = begin + PERIOD * (2 if "--periods" in control else 1)
    nodes = ["W", *signals, "E"]
    routes = {name: [f"{a}_{b}" for a, b in pairwise(way)] for name, way in (("east", nodes), ("west", nodes[::-1]))}
    kerb = int("--sidewalks.guess" in building)
    stops = "".join(
        f'<busStop id="{name}" lane="{edges[1]}_{kerb}" startPos="120" endPos="{random.choice([135, 160])}"/>\n'
        for name, edges in routes.items()
    )
    programs = "\n".join(_programs(random, ElementTree.fromstring(net), kerb, start))
    traffic = "".join(_buses(random, routes, start, end))
    flows = "".join(_cars(random, signals, routes, start, end))
    files = {"net-file": "case.net.xml", "route-files": "case.rou.xml", "additional-files": "case.add.xml"}
    settings = files | {"begin": begin, "end": end} | options
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in {
        "case.net.xml": net,
        "case.add.xml": f"<additional>\n{stops}{programs}\n</additional>",
        "case.rou.xml": f"<routes>\n{traffic}{flows}</routes>",
        "case.sumocfg": _element("configuration", {}, "".join(_element(n, {"value": v}) for n, v in settings.items())),
    }.items():
        (folder / name).write_text(text, encoding="utf-8")
    if "load-state" in options:
        inputs = (word for name, value in files.items() for word in (f"--{name}", value))
        saving = "--save-state.times", begin, "--save-state.files", "state.xml", "--step-length"
        model = "--mesosim", options.get("mesosim", False)
        with suppress(SumoError):  # then it refuses the scenario too
            run("sumo", folder, *inputs, "-b", start, "-e", begin + 1, *saving, options.get("step-length", 1), *model)
    words = [random.choice(MODELS), *random.sample(EXTRAS, random.random() < 0.4)]
    if control:
        words = [word for word in words if "--model" not in word or control.startswith(("--min", "--periods"))]
        words += [control.format(begin + 100, begin + PERIOD, end - 200), "--jobs 1"]
    return Case(folder / "case.sumocfg", routes, " ".join(words).split())


@cache
def _network(signals: str, options: tuple[str, ...]) -> str:
    along = dict(zip(["W", *signals, "E"], accumulate((0, 200, 310, 430, 200)), strict=False))
    nodes = [{"id": name, "x": x, "y": 0} for name, x in along.items()]
    nodes += [{"id": name + side, "x": along[name], "y": y} for name in signals for side, y in (("n", 99), ("s", -99))]
    streets = [*pairwise(along), *((name, name + side) for name in signals for side in "ns")]
    edges = [{"id": f"{a}_{b}", "from": a, "to": b} for street in streets for a, b in (street, street[::-1])]
    with tempfile.TemporaryDirectory() as scratch:
        for tag, members in (("node", nodes), ("edge", edges)):
            Path(scratch, tag).write_text(_element(f"{tag}s", {}, "".join(_element(tag, each) for each in members)))
        files = "-n", "node", "-e", "edge", "-o", "net.xml"
        run("netconvert", Path(scratch), *files, "--no-turnarounds", "--tls.set", ",".join(signals), *options)
        return Path(scratch, "net.xml").read_text(encoding="utf-8")


def _element(tag: str, attributes: dict, body: str = "") -> str:
    given = "".join(f' {name}="{value}"' for name, value in attributes.items())
    return f"<{tag}{given}>{body}</{tag}>\n" if body else f"<{tag}{given}/>\n"


def _buses(random: Random, routes: dict[str, list[str]], begin: int, end: int) -> Iterator[str]:
    yield '<vType id="bus" vClass="bus"/>\n'
    for name, edges in routes.items():
        stop = random.choice(STOPS).format(due=begin + random.choice([30, 80]))
        rate = random.choice(['period="110"', 'vehsPerHour="24"', 'probability="0.01"'])
        yield (
            f'<flow id="{name}" line="{name}" type="bus" begin="{begin}" end="{end}" {rate} {random.choice(ENDS)}>'
            f'<route edges="{" ".join(edges)}"/><stop busStop="{name}" {stop}/></flow>\n'
        )


def _cars(random: Random, signals: str, routes: dict[str, list[str]], begin: int, end: int) -> Iterator[str]:
    ways = [*routes.values(), *([f"{name}n_{name}", f"{name}_{name}s"] for name in signals)]
    for number, edges in enumerate(ways):
        flow = {"id": f"cars{number}", "begin": begin, "end": end, "period": f"exp({random.choice([0.02, 0.06, 0.1])})"}
        yield _element("flow", flow, _element("route", {"edges": " ".join(edges)}))


def _programs(random: Random, net: ElementTree.Element, kerb: int, begin: int) -> Iterator[str]:
    for logic in net.iter("tlLogic"):
        signal = logic.get("id")
        lane = f"{signal}n_{signal}_{kerb}"
        running = "0"
        if random.random() < 0.75:
            yield _program(random, logic, running := "own", lane)
        if random.random() < 0.15:
            shift = {"id": signal, "programID": running, "offset": random.randint(0, 80)}
            yield _element("tlLogic", shift, _element("param", {"key": "max-gap", "value": 5}))
        if random.random() < 0.25:
            yield _program(random, logic, "later", lane)
            times = random.choice([[0], [begin + 70], [begin + 750], [begin + 41, begin + 800], [begin + 2000]])
            switches = (
                _element("wautSwitch", {"time": t, "to": to}) for t, to in zip(times, ("later", running), strict=False)
            )
            yield _element("WAUT", {"id": signal, "refTime": 0, "startProg": running}, "".join(switches))
            how = random.choice([{}, {}, {"procedure": "GSP", "synchron": "true"}, {"procedure": "GSP"}])
            yield _element("wautJunction", {"wautID": signal, "junctionID": signal} | how)
        elif random.random() < 0.04:
            yield _element("tlLogic", {"id": signal, "programID": "off", "type": "static"})
        elif len(logic.find("phase").get("state")) == 12 and random.random() < 0.06:
            yield _dual_ring(signal)


def _dual_ring(signal: str) -> str:
    """It runs free at the first signal, and is coordinated at the others."""
    times = {"duration": 99, "minDur": 5, "maxDur": 40, "vehext": 2, "yellow": 3, "red": 2}
    states = {2: "rrrrrrrrrGGg", 4: "GGgrrrrrrrrr", 6: "rrrGGgrrrrrr", 8: "rrrrrrGGgrrr"}
    params = {"ring1": "0,2,0,4", "ring2": "0,6,0,8", "barrierPhases": "4,8", "barrier2Phases": "2,6"}
    params |= {"total-cycle-length": 90, "coordinate-mode": str(signal != "A").lower()}
    body = [_element("phase", times | {"name": name, "state": state}) for name, state in states.items()]
    body += [_element("param", {"key": k, "value": v}) for k, v in params.items()]
    return _element("tlLogic", {"id": signal, "programID": "rings", "type": "NEMA"}, "".join(body))


def _program(random: Random, logic: ElementTree.Element, name: str, lane: str) -> str:
    """The network's lights under other timings and another kind of control."""
    kind = random.choice(["static"] * 4 + ["actuated"] * 3 + ["coordinated", "delay_based"])
    phases = [{"duration": float(phase.get("duration")), "state": phase.get("state")} for phase in logic.iter("phase")]
    greens = [phase for phase in phases if "y" not in phase["state"] and "G" in phase["state"]]
    long = [phase for phase in greens if phase["duration"] > 15]
    params, detector = {"GSP": 1}, ""
    for phase in long if random.random() < 0.5 else ():
        phase["duration"] = random.choice([18, 25, 33, 40, 27.5])
    if kind != "static" or random.random() < 0.2:
        for phase in long if random.random() < 0.7 else greens:
            phase |= {"minDur": random.choice([5, 8, 15]), "maxDur": random.choice([30, 45, 60])}
    if kind != "static" and random.random() < 0.2:
        for phase in (phase for phase in phases if "y" in phase["state"]):
            phase |= {"minDur": 5, "maxDur": 5}
    if kind == "coordinated":
        params |= {"coordinated": "true", "cycleTime": sum(phase["duration"] for phase in phases)}
        for phase, end in zip(phases, accumulate(phase["duration"] for phase in phases), strict=True):
            if "maxDur" in phase:
                phase |= {"earliestEnd": max(end - random.choice([0, 15]), 0), "latestEnd": end}
    if kind == "actuated" and random.random() < 0.3:
        params[f"link{random.choice(['Min', 'Max'])}Dur:1"] = 24
    if kind != "static" and random.random() < 0.3:
        place = {"id": f"{lane}.{name}", "lane": lane, "pos": 40, "period": 300, "file": "detectors.xml"}
        params[lane] = place["id"]
        is_area = kind == "delay_based"
        detector = _element("laneAreaDetector", place | {"length": 30}) if is_area else _element("inductionLoop", place)
    form = random.choice(["plain"] * 6 + ["split", "unused", "choice", "named"])
    if form == "split" and kind == "static":
        phases[0]["duration"] -= 4
        phases.insert(1, {"duration": 4, "state": phases[0]["state"]})
    elif form == "unused":
        phases[-1]["next"] = 0
        phases.append({"duration": 7, "state": "r" * len(phases[0]["state"])})
    elif form == "choice" and kind == "actuated":
        phases[0]["next"] = "0 1"
    elif form == "named":
        phases[0]["name"] = "Main &amp; 1st"
    head = {"id": logic.get("id"), "programID": name, "type": "actuated" if kind == "coordinated" else kind}
    body = [_element("phase", phase) for phase in phases]
    body += [_element("param", {"key": key, "value": value}) for key, value in params.items()]
    return detector + _element("tlLogic", head | {"offset": random.choice([0, 17, -25, 20.6, "begin"])}, "".join(body))
