"""The vehicles that are counted, and their routes, are those that SUMO runs."""

from collections import Counter
from itertools import pairwise
from pathlib import Path
from random import Random

import pytest
from pytest import approx

from sumo_busband.network import Network
from sumo_busband.scenario.reader import read_scenario, rebuild_network
from tests.town import (
    BUS,
    BUSES,
    EAST,
    EDGES,
    STOP,
    WEST,
    count,
    departed,
    messages,
    network,
    run,
    sumo,
    two_way,
    write,
)

ROUTES = f'{BUS}<route id="east" edges="{EAST}"/><route id="west" edges="{WEST}"/>'
DISTRICTS = (
    '<taz id="west" edges="W_A"/><taz id="south"><tazSource id="Bs_B" weight="1"/><tazSink id="B_Bs" weight="1"/></taz>'
)
LOOP = network(edges=EDGES + two_way("An Bn"))
DEMANDS = {
    "period": ('<flow id="f" type="{type}" route="east" begin="10" end="200" period="45"/>', {}),
    "an hour": ('<flow id="f" type="{type}" route="east" end="0:05:00" vehsPerHour="70"/>', {}),
    "number": ('<flow id="f" type="{type}" route="east" begin="0" end="100" number="7"/>', {}),
    "number and period": ('<flow id="f" type="{type}" route="east" period="20" number="4"/>', {}),
    "open end": ('<flow id="f" type="{type}" route="east" period="40"/>', {"begin": 50, "end": 300}),
    "number until the end": ('<flow id="f" type="{type}" route="east" number="5"/>', {"end": 200}),
    "cut by the period": (
        '<flow id="f" type="{type}" route="east" begin="0" end="999" period="30"/>',
        {"b": 100, "e": 250},
    ),
    "interval": ('<interval begin="20" end="120"><flow id="f" type="{type}" route="west" period="25"/></interval>', {}),
    "scaled": ('<flow id="f" type="{type}" route="east" end="200" period="40"/>', {"scale": 2}),
    "vehicles": (
        "".join(f'<vehicle id="v{t}" type="{{type}}" route="east" depart="{t}"/>' for t in (5, 50, 120, 199, 260)),
        {"begin": 50, "end": 200},
    ),
    "unsorted": (
        '<vehicle id="a" type="{type}" route="east" depart="50"/>'
        '<vehicle id="b" type="{type}" route="west" depart="9"/>'
        '<vehicle id="c" type="{type}" route="west" depart="begin"/>',
        {},
    ),
    "unsorted behind a line": (
        '<flow id="a" type="{type}" line="1" route="east" begin="50" period="9" number="2"/>'
        '<flow id="b" type="{type}" route="west" begin="5" period="9" number="2"/>',
        {},
    ),
    "trip": ('<trip id="t" type="{type}" line="7" depart="0" from="W_A" to="B_Bs"/>', {}),
    "flow of trips": ('<flow id="f" type="{type}" line="7" from="As_A" to="B_E" period="20" number="3"/>', {}),
    "via": ('<trip id="t" type="{type}" depart="0" from="W_A" to="B_E" via="An_Bn"/>', {}),
    "junctions": ('<trip id="t" type="{type}" depart="0" fromJunction="W" toJunction="Bs"/>', {"junction_taz": True}),
    "districts": ('<trip id="t" type="{type}" depart="0" fromTaz="west" toTaz="south"/>', {}),
    "coordinates": ('<trip id="t" type="{type}" depart="0" fromXY="50,198" toXY="950,198"/>', {}),
    "by way of a stop": (
        '<trip id="t" type="{type}" depart="0" from="W_A" to="B_E"><stop edge="An_Bn" duration="5"/></trip>',
        {},
    ),
    "from stop to stop": (
        '<trip id="t" type="{type}" depart="0"><stop lane="W_A_0" duration="5"/>'
        '<stop busStop="market" duration="5"/></trip>',
        {},
    ),
    "repeated": (
        '<route id="o" edges="A_B B_Bn Bn_An An_A" repeat="2"/><vehicle id="v" type="{type}" route="o" depart="0"/>',
        {},
    ),
    "circular": (
        '<vehicle id="v" type="{type}" depart="0"><route edges="W_A A_B B_Bn Bn_An An_A A_B B_E"/></vehicle>',
        {},
    ),
    "jump": (
        '<vehicle id="v" type="{type}" depart="0"><route edges="W_A A_B Bs_B B_E"/>'
        '<stop edge="A_B" duration="3" jump="5"/></vehicle>',
        {},
    ),
    "with gaps": (
        '<vehicle id="v" type="{type}" depart="0"><route edges="W_A B_E"/></vehicle>',
        {"device.rerouting.probability": 1, "ignore_route_errors": True},
    ),
}


def passages(read: Network) -> Counter[str]:
    """Buses or cars at each movement."""
    found = Counter({name: round(count(read, each.car_flow), 6) for name, each in read.movements.items()})
    for line in read.lines:
        for passage in line.passages:
            found[passage.movement] += round(count(read, line.flow), 6)
    return +found


@pytest.mark.slow
@pytest.mark.parametrize("kind", ["bus", "DEFAULT_VEHTYPE"])
@pytest.mark.parametrize(("demand", "options"), DEMANDS.values(), ids=DEMANDS)
def test_counts_are_those_that_sumo_runs(tmp_path: Path, demand: str, options: dict[str, object], kind: str):
    config = write(tmp_path, ROUTES + demand.format(type=kind), STOP + DISTRICTS, LOOP, **options)
    read, vehicles = read_scenario(config, strict=False).network, departed(config)
    turns = (f"{source}->{target}" for *_, route in vehicles for source, target in pairwise(route))
    assert count(read, read.bus_flow if kind == "bus" else read.car_flow) == approx(len(vehicles))
    assert passages(read) == Counter(turn for turn in turns if turn in read.movements) != Counter()


@pytest.mark.slow
@pytest.mark.parametrize("rate", ['probability="0.01"', 'period="exp(0.01)"'])
def test_a_random_flow_gives_its_expected_rate_and_no_departures(tmp_path: Path, rate: str):
    (line,) = read_scenario(
        write(tmp_path, f'{ROUTES}<flow id="f" type="bus" route="east" end="3600" {rate}/>')
    ).network.lines
    assert (line.flow, line.departures) == (approx(0.01), ())


@pytest.mark.slow
def test_departures_are_given_only_where_they_are_fixed(tmp_path: Path):
    (line,) = read_scenario(write(tmp_path, begin=100, end=1000)).network.lines
    assert line.departures == (300, 600, 900)
    assert read_scenario(write(tmp_path, random_depart_offset=60)).network.lines[0].departures == ()


def test_distributions_share_the_vehicles_out(tmp_path: Path):
    demand = f"""{ROUTES}
        <vTypeDistribution id="mix">
            <vType id="car" probability="6"/>
            <vType id="van" vClass="delivery" length="10" minGap="2.5" probability="2"/>
            <vType id="bike" vClass="bicycle" probability="1"/> <vType id="coach" vClass="coach" probability="1"/>
        </vTypeDistribution>
        <routeDistribution id="ways">
            <route refId="east" probability="3"/><route edges="As_A A_An" probability="1"/>
        </routeDistribution>
        <flow id="f" type="mix" route="ways" end="3600" number="1000"/>"""
    read = read_scenario(write(tmp_path, demand)).network
    assert (count(read, read.car_flow), count(read, read.bus_flow)) == approx((800, 100))
    assert passages(read) == {"W_A->A_B": 675, "A_B->B_E": 675, "As_A->A_An": 225}
    assert read.car_spacing == 0.75 * 7.5 + 0.25 * 12.5
    assert [line.departures for line in read.lines] == [(), ()]


@pytest.mark.slow
def test_lines_are_told_apart_by_name_movements_and_stops(tmp_path: Path):
    flow = '<flow id="{}" type="bus" route="{}" end="3600" period="{}" {}</flow>'.format
    flows = [
        flow("a", "east", 600, 'line="7">'),
        flow("b", "east", 1200, 'line="7">'),
        flow("c", "west", 600, 'line="7">'),
        flow("d_1", "east", 900, ">"),
        flow("d_2", "east", 900, ">"),
        flow("slow", "east", 900, '><stop busStop="market" duration="20"/>'),
        '<flow id="aside" type="bus" end="3600" period="1800"><route edges="A_B"/></flow>',
    ]
    read = read_scenario(write(tmp_path, ROUTES + "".join(flows), STOP)).network
    assert {line.id: (round(line.flow * 3600), line.vehicles) for line in read.lines} == {
        "7": (9, ("a", "b")),
        "7~2": (6, ("c",)),
        "d": (8, ("d_1", "d_2")),
        "slow": (4, ("slow",)),
    }
    assert read.bus_flow * 3600 == approx(29)
    assert read_scenario(write(tmp_path, ROUTES + "".join(flows[::-1]), STOP)).network.lines == read.lines


@pytest.mark.slow
@pytest.mark.parametrize(
    ("demand", "options", "period"),
    [
        (BUSES, {"end": 5400}, (0, 3600)),
        (BUSES.replace("3600", "3301"), {}, (0, 3600)),
        (BUSES.replace('begin="0" end="3600"', 'begin="7:00:00" end="8:00:00"'), {}, (25200, 28800)),
        (
            ROUTES + "".join(f'<vehicle id="{t}" type="bus" route="east" depart="{t}"/>' for t in range(0, 3600, 300)),
            {},
            (0, 3600),
        ),
    ],
)
def test_idle_time_does_not_thin_the_flows(tmp_path: Path, demand: str, options: dict[str, object], period):
    read = read_scenario(write(tmp_path, demand, **options)).network
    assert ((read.begin, read.end), read.lines[0].flow * 3600) == (period, approx(12))


def test_a_scenario_without_cars_says_so(tmp_path: Path):
    read = read_scenario(write(tmp_path)).network
    assert (read.car_flow, read.links) == (0, ())
    assert "no car demand" in messages(read)


@pytest.mark.slow
def test_vehicles_and_types_may_stand_in_any_file(tmp_path: Path):
    assert read_scenario(write(tmp_path, "", BUSES)).network.lines == read_scenario(write(tmp_path)).network.lines


def test_a_calibrators_flows_are_named_and_not_counted(tmp_path: Path):
    flow = '<flow begin="0" end="99" route="east" vehsPerHour="99"/>'
    calibrator = f'<calibrator id="c" edge="W_A" pos="5">{flow}</calibrator>'
    read = read_scenario(write(tmp_path, BUSES.removeprefix(BUS), ROUTES + calibrator)).network
    assert read.car_flow == 0
    assert "calibrators" in messages(read)


def test_what_people_add_to_the_traffic_is_named(tmp_path: Path):
    people = '<person id="p" depart="0"><personTrip from="W_A" to="B_E" modes="public car"/></person>'
    buses = BUSES.replace("</flow>", '<stop busStop="market" duration="9"/></flow>')
    said = messages(read_scenario(write(tmp_path, buses + people, STOP)).network)
    assert "person trips by car" in said


def test_faults_that_sumo_is_told_to_ignore_are_named_and_skipped(tmp_path: Path):
    stops = "".join(f'<stop {place} duration="9"/>' for place in ('busStop="gone"', 'edge="B_A"', 'busStop="market"'))
    routes = BUSES.replace("</flow>", f"{stops}</flow>") + '<trip id="lost" depart="0" from="A_W" to="B_E"/>'
    config = write(tmp_path, routes, STOP, ignore_route_errors=True)
    read = read_scenario(config).network
    with sumo("-c", config) as simulation:
        simulation.simulationStep()
        assert [stop.stoppingPlaceID for stop in simulation.vehicle.getStops("east.0")] == list(read.stops)
    assert all(name in messages(read) for name in ("'gone'", "'B_A'", "'lost'"))
    values = {finding.code: finding.values for finding in read.findings}
    assert values["stop-undefined"] == {"stop": "gone"}
    assert values["stop-off-route"]["edge"] == "B_A"
    assert values["vehicle-without-route"]["cases"] == 1


@pytest.mark.slow
def test_a_network_is_rebuilt_from_the_routes_that_were_taken(tmp_path: Path):
    closed = (
        '<rerouter id="works" edges="W_A"><interval begin="0" end="90"><closingReroute id="A_B"/></interval></rerouter>'
    )
    cars = '<flow id="cars" from="W_A" to="B_E" begin="0" end="400" period="40"/>'
    scenario = read_scenario(
        write(tmp_path, cars + BUSES.replace('begin="0" end="3600"', 'begin="100" end="400"'), closed, LOOP)
    )
    run("sumo", "-c", scenario.config, "--vehroute-output", tmp_path / "taken.xml")
    rebuilt = rebuild_network(scenario, tmp_path / "taken.xml")
    assert "rerouters" in messages(scenario.network)
    assert passages(scenario.network) == {"W_A->A_B": 11, "A_B->B_E": 11}
    assert passages(rebuilt) == {"W_A->A_B": 8, "A_B->B_E": 8, "W_A->A_An": 3, "Bn_B->B_E": 3}
    assert [(line.id, line.departures) for line in rebuilt.lines] == [("east", (100,))]
    assert passages(rebuild_network(scenario, {"east": ["W_A", "A_As"]})) == passages(scenario.network)
    assert passages(rebuild_network(scenario, {"cars.0": ["W_A", "A_As"]}))["W_A->A_As"] == 10


def test_a_movement_knows_when_in_the_period_its_cars_come(tmp_path: Path):
    """Six cars a minute, six more in each of the first five, and ten together at 500 s: ten on average."""
    flows = (
        '<flow id="all" route="east" end="600" period="exp(0.1)"/>'
        '<flow id="early" route="east" end="300" period="exp(0.1)"/>'
        '<flow id="steady" route="west" end="600" period="exp(0.1)"/>'
    )
    late = "".join(f'<vehicle id="v{number}" route="east" depart="500"/>' for number in range(10))
    movements = read_scenario(write(tmp_path, ROUTES + flows + late, end=600), strict=False).network.movements
    assert movements["W_A->A_B"].profile == (*[1.2] * 5, 0.6, 0.6, 0.6, 1.6, 0.6)
    assert movements["E_B->B_A"].profile == ()


def test_cars_that_set_off_in_step_with_the_cycle_are_platoons_and_random_ones_are_not(tmp_path: Path):
    """Eastbound, five cars in seconds 20 to 39 of each 90 s cycle."""
    random = Random(1)
    cars = [(90 * (n // 5) + 20 + 4 * (n % 5), "east") for n in range(200)]
    cars += [(random.randrange(3600), "west") for _ in range(200)]
    demand = "".join(f'<vehicle id="v{n}" route="{way}" depart="{at}"/>' for n, (at, way) in enumerate(sorted(cars)))
    links = read_scenario(write(tmp_path, ROUTES + demand, end=3600), strict=False).network.links
    [(target, flows)] = [(link.target, link.platoons) for link in links if link.platoons]
    assert (target, len(flows), sum(flows)) == ("W_A->A_B", 90, approx(90, abs=0.5))
    assert flows.index(max(flows)) == approx(28, abs=1) and max(flows[50:]) < 0.5


def test_bicycles_that_ride_on_all_day_do_not_thin_the_buses(tmp_path: Path):
    bikes = '<vType id="bike" vClass="bicycle"/><flow id="b" type="bike" from="W_A" to="B_E" period="600"/>'
    read = read_scenario(write(tmp_path, BUSES + bikes)).network
    assert (read.end, 3600 * read.bus_flow) == (3600, approx(12))


def test_a_stop_in_one_of_a_vehicles_own_routes_is_made_once_and_on_that_route_only(tmp_path: Path):
    calling = f'<route edges="{EAST}"><stop busStop="market" duration="20"/></route>'
    choice = f'<routeDistribution>{calling}<route edges="{WEST}"/></routeDistribution>'
    config = write(tmp_path, f'{BUS}<vehicle id="v" type="bus" depart="0">{choice}</vehicle>', STOP)
    lines = read_scenario(config).network.lines
    assert sorted([call.dwell for leg in line.legs for call in leg.calls] for line in lines) == [[], [20]]
