"""Travel times, dwell, berths and saturation flows against plain SUMO."""

from pathlib import Path
from statistics import fmean, stdev

import pytest
from lxml import etree
from pytest import approx

from sumo_busband.scenario.reader import read_scenario
from tests.town import BUS, EAST, STOP, STREETS, crossing_times, network, program, run, sumo, two_way, write

pytestmark = pytest.mark.slow

GREEN = program("90 G") + program("90 G", signal="B")
RIGHT, LEFT = "As_A A_B B_Bs", "An_A A_B B_Bn"


def bus_case(kind="", route=EAST, stop=None, start="", lights=GREEN, net=(), **options):
    """`stop` is a lane and a position."""
    halt = '<stop lane="{}" endPos="{}" duration="20"/>'.format(*stop) if stop else ""
    kind += "" if "vClass" in kind else ' vClass="bus"'
    flow = f'<flow id="f" type="t" period="50" number="12" {start}><route edges="{route}"/>{halt}</flow>'
    return f'<vType id="t" {kind}/>{flow}', lights, net, options


MIDWAY = ("A_B_0", 200)
TRIPS = {
    "straight": bus_case(),
    "stop": bus_case(stop=MIDWAY),
    "stop before the line": bus_case(stop=("A_B_0", 378)),
    "stop at the line": bus_case(stop=("W_A_0", 292)),
    "stop beyond the junction": bus_case(stop=("A_B_0", 20)),
    "right turns": bus_case(route=RIGHT),
    "left turns": bus_case(route=LEFT),
    "yielding left turns": bus_case(route=LEFT, lights=GREEN.replace("G" * 12, "g" * 12)),
    "standing start": bus_case(start='departSpeed="0" departPos="100"'),
    "no dawdling": bus_case('sigma="0"', stop=MIDWAY),
    "slow bus": bus_case('maxSpeed="9"', stop=MIDWAY),
    "brisk bus": bus_case('accel="2.6" decel="4.5" speedFactor="1.1"', stop=MIDWAY),
    "tram": bus_case('vClass="tram"', route=RIGHT, stop=MIDWAY),
    "short steps": bus_case(stop=MIDWAY, step_length=0.5),
    "ballistic steps": bus_case(stop=MIDWAY, **{"step_method.ballistic": True}),
    "no internal lanes": bus_case(route=RIGHT, net=("--no-internal-links",)),
    "internal lanes ignored": bus_case(route=RIGHT, no_internal_links=True),
    "left-hand traffic": bus_case(route=LEFT, stop=MIDWAY, net=("--lefthand",)),
}


def leg_times(config: Path, edges: list[str]) -> list[list[float]]:
    """The seconds that each vehicle takes on each leg."""
    crossed = crossing_times(config, edges)
    return [[times[leg] - (times[leg - 1] if leg else 0) for times in crossed] for leg in range(len(edges))]


@pytest.mark.parametrize(("routes", "lights", "net", "options"), TRIPS.values(), ids=TRIPS)
def test_a_bus_takes_its_travel_time_to_within_a_second(tmp_path: Path, routes, lights, net, options):
    config = write(tmp_path, routes, lights, network(*net), **options)
    legs = read_scenario(config).network.lines[0].legs[:-1]
    measured = leg_times(config, [leg.edges[-1] for leg in legs])
    assert [leg.travel_time for leg in legs] == approx([fmean(times) for times in measured], abs=1.0)


def test_running_time_spreads_with_the_speed_factor(tmp_path: Path):
    routes = bus_case('speedFactor="normc(0.9,0.1,0.2,2)"')[0].replace('number="12"', 'number="80"')
    config = write(tmp_path, routes, GREEN)
    leg, times = read_scenario(config).network.lines[0].legs[1], leg_times(config, ["W_A", "A_B"])[1]
    assert (leg.running_time, leg.running_sd) == approx((fmean(times), stdev(times)), abs=0.8)


def test_cars_in_its_lane_slow_a_bus_down(tmp_path: Path):
    cars = f'<flow id="cars" period="exp(0.12)" end="4000"><route edges="{EAST}"/></flow>'
    buses = bus_case()[0].replace('number="12"', 'number="80"')
    alone = read_scenario(write(tmp_path, buses, GREEN)).network.lines[0].legs[1]
    config = write(tmp_path, buses + cars, GREEN)
    leg = read_scenario(config).network.lines[0].legs[1]
    measured = fmean(second - first for first, second in crossing_times(config, ["W_A", "A_B"], "f."))
    assert alone.running_time + 1 < leg.running_time == approx(measured, abs=1.0)


@pytest.mark.parametrize("route", [EAST, RIGHT])
def test_cars_take_their_links_travel_times(tmp_path: Path, route: str):
    config = write(tmp_path, f'<flow id="f" period="20" number="80"><route edges="{route}"/></flow>', GREEN)
    entry, onward = sorted(read_scenario(config, strict=False).network.links, key=lambda link: link.source or "")
    measured = leg_times(config, route.split()[:2])
    assert (entry.edges, onward.edges, onward.source) == ((route.split()[0],), ("A_B",), entry.target)
    assert [entry.travel_time, onward.travel_time] == approx([fmean(times) for times in measured], abs=1.0)


def dwells(config: Path) -> list[tuple[float, float]]:
    run("sumo", "-c", config, "--stop-output", config.with_name("stops.xml"))
    stops = etree.parse(config.with_name("stops.xml")).iter("stopinfo")
    return [(float(stop.get("started")), float(stop.get("ended"))) for stop in stops]


@pytest.mark.parametrize("duration", ["norm(20,4)", "normc(20,10,15,60)", "0:00:25"])
def test_dwell_has_the_mean_and_spread_that_sumo_draws(tmp_path: Path, duration: str):
    halt = f'<stop busStop="market" duration="{duration}"/>'
    flow = f'<flow id="f" type="bus" period="70" number="150"><route edges="{EAST}"/>{halt}</flow>'
    config = write(tmp_path, BUS + flow, STOP + GREEN)
    (call,) = read_scenario(config).network.lines[0].legs[1].calls
    drawn = [end - start for start, end in dwells(config)]
    assert (call.dwell, call.dwell_sd) == approx((fmean(drawn), stdev(drawn)), abs=1.2)


TIMED = '<stop busStop="market" duration="10" until="{}"/>'.format
TIMETABLES = {
    "vehicle": f'<vehicle id="v" type="bus" depart="100"><route edges="{EAST}"/>{TIMED(220)}</vehicle>',
    "its own route": f'<vehicle id="v" type="bus" depart="100"><route edges="{EAST}">{TIMED(220)}</route></vehicle>',
    "flow": f'<flow id="v" type="bus" begin="100" period="200" number="2"><route edges="{EAST}"/>{TIMED(220)}</flow>',
    "named": f'<route id="r" edges="{EAST}">{TIMED(120)}</route><vehicle id="v" type="bus" route="r" depart="100"/>',
}


@pytest.mark.parametrize("demand", TIMETABLES.values(), ids=TIMETABLES)
def test_a_timetable_sets_the_dwell(tmp_path: Path, demand: str):
    config = write(tmp_path, BUS + demand, STOP + GREEN)
    (line,) = read_scenario(config).network.lines
    (call,), stood = line.legs[1].calls, dwells(config)
    assert [start + call.until for start in line.departures] == [end for _, end in stood]
    assert (call.dwell, call.least_dwell) == (approx(fmean(end - start for start, end in stood), abs=2), 10)


@pytest.mark.parametrize("length", [10, 20, 21, 35, 36, 50])
def test_a_stop_has_the_berths_that_sumo_fills(tmp_path: Path, length: int):
    halt = '<stop trainStop="s" duration="200"/>'
    flow = f'<flow id="f" type="bus" period="4" number="5"><route edges="{EAST}"/>{halt}</flow>'
    config = write(
        tmp_path, BUS + flow, f'<trainStop id="s" lane="A_B_0" startPos="{200 - length}" endPos="200"/>{GREEN}'
    )
    assert read_scenario(config).network.stops["s"].berths == sum(start < 200 for start, _ in dwells(config))


FLEETS = {
    "default": ("<vType id='t'/>", 13.89),
    "no dawdling": ("<vType id='t' sigma='0'/>", 13.89),
    "cautious": ("<vType id='t' tau='1.8'/>", 13.89),
    "slow street": ("<vType id='t'/>", 8.33),
    "IDM": ("<vType id='t' carFollowModel='IDM'/>", 13.89),
    "one lorry in four": (
        "<vTypeDistribution id='t'><vType id='car' probability='3'/>"
        "<vType id='lorry' vClass='trailer'/></vTypeDistribution>",
        13.89,
    ),
}


@pytest.mark.parametrize(("types", "limit"), FLEETS.values(), ids=FLEETS)
def test_a_queue_discharges_at_the_saturation_flow(tmp_path: Path, types: str, limit: float):
    flow = (
        '<flow id="f" type="t" period="2" end="900" departSpeed="max" departPos="last"><route edges="W_A A_B"/></flow>'
    )
    meter = program("35 G", "3 y", "52 r") + '<inductionLoop id="m" lane="A_B_0" pos="1" period="9999" file="NUL"/>'
    config = write(
        tmp_path, types + flow, meter, network(edges=two_way(*STREETS, more=f'speed="{limit}"')), max_depart_delay=2
    )
    with sumo("-c", config) as simulation:
        simulation.simulationStep(170)
        before = simulation.inductionloop.getIntervalVehicleNumber("m")
        simulation.simulationStep(170 + 8 * 90)
        measured = (simulation.inductionloop.getIntervalVehicleNumber("m") - before) / (8 * 35)
    assert read_scenario(config, strict=False).network.lanes["W_A_0"].saturation_flow == approx(measured, rel=0.08)
