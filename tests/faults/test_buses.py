"""What a bus does is what SUMO has it do, whichever attribute says so."""

from statistics import fmean

import pytest
from pytest import approx

from sumo_busband.scenario.reader import read_scenario
from tests.faults.support import flow, sumo_output, town
from tests.town import BUS, EAST, EDGES, NODES, STREETS, WEST, count, departed, messages, network, program, two_way

pytestmark = pytest.mark.slow


def buses(stop='duration="20"', more="", edges=EAST):
    return BUS + flow("east", edges, f'type="bus" period="150" {more}', f'<stop busStop="market" {stop}/>')


RIDERS = (
    '<personFlow id="p" begin="0" end="900" period="10"><stop busStop="market" duration="0"/>'
    '<ride to="B_E" lines="7"/></personFlow>'
)
SLOW_LANE = '<type id="main"><restriction vClass="bus" speed="7"/></type>'
SIGN = '<variableSpeedSign id="v" lanes="A_B_0"><step time="0" speed="6"/></variableSpeedSign>'
TRIPS = {
    "plain": {"routes": buses()},
    "request stop": {"routes": buses('duration="20" onDemand="true"')},
    "request stop with riders": {"routes": buses('duration="5" onDemand="true"', 'line="7"') + RIDERS},
    "waypoint": {"routes": buses('speed="3"')},
    "waypoint with a timetable": {"routes": buses('speed="10" until="120"')},
    "timetable": {"routes": buses('duration="5" until="120"')},
    "expected rider": {"routes": buses('duration="10" expected="nobody" extension="40"')},
    "parking": {"routes": buses('duration="30" parking="true"')},
    "recorded end": {
        "routes": buses('duration="5" ended="100"').replace('period="150"', 'number="1"'),
        "use_stop_ended": 1,
    },
    "short working": {"routes": buses(more='arrivalEdge="1"')},
    "stop beyond the last edge": {"routes": buses('duration="20"/><stop edge="B_E" duration="30"', 'arrivalEdge="1"')},
    "late start": {"routes": buses(more='departEdge="1"')},
    "jump to the next edge": {"routes": buses('duration="20" jump="30"')},
    "jump across a gap": {"routes": buses('duration="20" jump="30"', edges=f"W_A A_B {WEST}")},
    "limit for buses in an additional file": {"routes": buses(), "additional": SLOW_LANE},
    "speed sign": {"routes": buses(), "additional": SIGN},
    "another driver model": {"routes": buses(), "default.carfollowmodel": "IDM"},
    "slow reactions": {"routes": buses(), "default.action_step_length": 3},
}


@pytest.mark.parametrize("case", TRIPS.values(), ids=TRIPS)
def test_a_lines_trip_time_is_within_5_per_cent_of_sumos_with_the_signals_off(tmp_path, case):
    """The main street has right of way, so that dark signals slow no bus down."""
    net = network(edges=two_way(*STREETS[:3], more='priority="2"') + two_way(*STREETS[3:]))
    config = town(tmp_path, net=net.replace('priority="2"', 'priority="2" type="main"'), **case)
    (line,) = read_scenario(config).network.lines
    trips = sumo_output(config, "tripinfo", "tripinfo", "--tls.all-off", "--end", 2000)
    assert sum(leg.travel_time for leg in line.legs) == approx(fmean(float(t["duration"]) for t in trips), rel=0.05)


def test_a_request_stop_that_nobody_uses_is_no_stop_and_is_named(tmp_path):
    read = read_scenario(town(tmp_path, routes=buses('duration="20" onDemand="true"'))).network
    assert not read.stops
    assert "'market'" in messages(read)


def test_a_stop_that_expects_someone_is_named_as_waiting_for_a_trigger(tmp_path):
    read = read_scenario(town(tmp_path, routes=buses('duration="20" expected="p" extension="30"'))).network
    assert "Stop 'market' waits for a trigger" in messages(read)


def test_a_timetable_holds_early_buses_at_a_waypoint_and_adds_no_spread(tmp_path):
    config = town(tmp_path, routes=buses('speed="10" until="170"'))
    (call,) = read_scenario(config).network.lines[0].legs[1].calls
    assert (call.until, call.least_dwell, call.dwell_sd) == (approx(170, abs=1), 0, approx(0, abs=1))


@pytest.mark.parametrize("due", ["", 'arrival="50"'])
def test_a_stop_knows_whether_its_bus_is_due_at_a_time(tmp_path, due):
    (line,) = read_scenario(town(tmp_path, routes=buses(f'duration="9" {due}'))).network.lines
    assert line.legs[1].calls[0].has_arrival == bool(due)


def test_parked_buses_share_the_stops_parking_length(tmp_path):
    bay = '<busStop id="bay" lane="A_B_0" startPos="285" endPos="300" parkingLength="60"/>'
    stop = '<stop busStop="bay" duration="200" parking="true"/>'
    config = town(tmp_path, bay, BUS + flow("east", EAST, 'type="bus" period="9"', stop, end=60))
    starts = [float(stay["started"]) for stay in sumo_output(config, "stop", "stopinfo", "--tls.all-off")]
    assert read_scenario(config).network.stops["bay"].berths == sum(start < 200 for start in starts) > 1


def test_of_a_block_that_runs_all_day_only_the_period_counts(tmp_path):
    """The bus goes round a square, and its timetable has it pass the market every 300 s."""
    ring = network(nodes=NODES, edges=EDGES + two_way("As Bs"))
    lap = '<stop busStop="market" duration="10" until="{}"/><stop edge="Bs_As" endPos="99" duration="5"/>'
    stops = "".join(lap.format(300 * number + 100) for number in range(20))
    edges = " ".join(["A_B B_Bs Bs_As As_A"] * 20)
    block = f'<vehicle id="block" type="bus" depart="0"><route edges="{edges}"/>{stops}</vehicle>'
    config = town(tmp_path, routes=BUS + block, net=ring, end=1500)
    (line,) = read_scenario(config).network.lines
    served = sumo_output(config, "stop", "stopinfo", "--tls.all-off")
    assert sum(len(leg.calls) for leg in line.legs) == approx(len(served), abs=1)
    assert len(served) == 2 * 5
    assert len(line.passages) == approx(2 * 5, abs=1)


BYPASS = {"nodes": NODES + '<node id="N" x="200" y="400"/>', "edges": two_way(*STREETS, "W N", "N E")}
BYPASS["nodes"] += '<node id="W2" x="-400" y="0"/><node id="E2" x="800" y="0"/>'
BYPASS["edges"] += two_way("W2 W", "E E2")


@pytest.mark.parametrize("options", [{}, {"weights.tls_penalty": 100}])
def test_trips_take_the_way_that_sumos_weights_give(tmp_path, options):
    cars = '<flow id="cars" from="W2_W" to="E_E2" begin="0" end="900" period="300"/>'
    config = town(tmp_path, routes=buses() + cars, net=network(**BYPASS), **options)
    first = next(route for _, kind, route in departed(config) if kind == "passenger")
    read = read_scenario(config).network
    assert count(read, read.movements["A_B->B_E"].car_flow) == approx(3 * ("A_B" in first))
    assert ("A_B" in first) == (not options)


DEVICE = '<param key="has.rerouting.device" value="true"/>'


@pytest.mark.parametrize(
    ("settings", "word"),
    [
        ({"device.rerouting.probability": 0.3}, "rerouting"),
        ({"routes": f'<vType id="DEFAULT_VEHTYPE">{DEVICE}</vType>{buses()}'}, "rerouting"),
        ({"routes": buses() + flow("cars", EAST, 'period="90"', DEVICE)}, "rerouting"),
        ({"routes": buses() + flow("cars", EAST, 'period="90" reroute="true"')}, "rerouting"),
        ({"weights.random_factor": 2}, "random-factor"),
    ],
    ids=["option", "type", "flow", "attribute", "random weights"],
)
def test_whatever_may_send_cars_another_way_is_named(tmp_path, settings, word):
    assert word in messages(read_scenario(town(tmp_path, **settings)).network)
    assert word not in messages(read_scenario(town(tmp_path, routes=buses())).network)


def test_a_bus_that_jumps_over_a_stop_line_needs_no_green_there(tmp_path):
    """Plain SUMO gets it to its end although B never lets it go."""
    config = town(tmp_path, program("90 r", signal="B"), buses('duration="20" jump="30"'))
    assert len(sumo_output(config, "tripinfo", "tripinfo", "--time-to-teleport", -1, "--end", 2000)) == 6
    assert [passage.signal for passage in read_scenario(config).network.lines[0].passages] == ["A"]


def test_a_bus_that_starts_on_its_second_lap_passes_the_signals_of_that_lap(tmp_path):
    lap = "A_B B_Bs Bs_As As_A"
    routes = BUS + flow("ring", f"{lap} {lap} A_B", 'type="bus" period="300" departEdge="4"')
    config = town(tmp_path, routes=routes, net=network(edges=EDGES + two_way("As Bs")))
    (line,), trips = read_scenario(config).network.lines, sumo_output(config, "tripinfo", "tripinfo", "--end", 2000)
    assert [passage.signal for passage in line.passages] == ["B", "A"]
    assert sum(leg.distance for leg in line.legs) == approx(float(trips[0]["routeLength"]), abs=2)


def test_cars_on_a_route_with_a_gap_count_where_sumo_runs_them(tmp_path):
    config = town(tmp_path, routes=buses() + flow("cars", "W_A A_B Bs_B", 'period="90"'), ignore_route_errors=True)
    read = read_scenario(config).network
    assert count(read, read.movements["W_A->A_B"].car_flow) == approx(
        sum(kind == "passenger" for _, kind, _ in departed(config))
    )
    assert "route with a gap" in messages(read)
