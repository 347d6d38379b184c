"""Movements, lanes and stops on small streets whose answers can be seen."""

from pathlib import Path

import pytest
from pytest import approx

from sumo_busband.scenario.reader import read_scenario
from tests.town import BUS, BUSES, EAST, EDGES, NODES, STOP, count, network, sumo, two_way, write

pytestmark = pytest.mark.slow

CARS = f'<flow id="cars" begin="0" end="3600" number="600"><route edges="{EAST}"/></flow>'


def with_kerb_lane(vehicle_class: str) -> str:
    """The main street has a second lane, at the kerb, that is kept for one class."""
    main = two_way("W A", "A B", "B E")
    kept = main.replace("/>", f'numLanes="2"><lane index="0" allow="{vehicle_class}"/></edge>')
    return network(edges=EDGES.replace(main, kept))


def test_a_bus_lane_has_no_cars_and_its_stop_is_clear_of_them(tmp_path: Path):
    buses = BUSES.replace("</flow>", '<stop busStop="market" duration="20"/></flow>')
    read = read_scenario(write(tmp_path, buses + CARS, STOP, with_kerb_lane("bus"))).network
    assert {each.lane: each.cars for each in read.movements["W_A->A_B"].connections} == {"W_A_0": False, "W_A_1": True}
    assert {each.lane for each in read.lines[0].passages[0].connections} == {"W_A_0", "W_A_1"}
    assert (read.edges["A_B"].lanes, count(read, read.edges["A_B"].car_flow)) == (1, approx(600))
    assert read.lanes["W_A_0"].saturation_flow < 0.8 * read.lanes["W_A_1"].saturation_flow
    assert read.stops["market"].bay


def test_a_cycle_lane_is_no_part_of_a_movement(tmp_path: Path):
    bikes = f'<flow id="bikes" type="DEFAULT_BIKETYPE" end="3600" number="99"><route edges="{EAST}"/></flow>'
    read = read_scenario(write(tmp_path, BUSES + CARS + bikes, net=with_kerb_lane("bicycle"))).network
    assert [each.lane for each in read.movements["W_A->A_B"].connections] == ["W_A_1"]
    assert count(read, read.car_flow) == approx(600)


@pytest.mark.parametrize(("parking", "bay"), [("false", False), ("true", True)])
def test_a_stop_is_a_bay_where_buses_park(tmp_path: Path, parking: str, bay: bool):
    buses = BUSES.replace("</flow>", f'<stop busStop="market" duration="20" parking="{parking}"/></flow>')
    read = read_scenario(write(tmp_path, buses, STOP)).network
    assert read.stops["market"].bay is bay
    with sumo("-c", tmp_path / "town.sumocfg") as simulation:
        assert read.stops["market"].position == approx(simulation.simulation.convert2D("A_B", 190), abs=0.01)


@pytest.mark.parametrize("options", [(), ("--lefthand",), ("--sidewalks.guess", "--crossings.guess")])
def test_a_turn_across_oncoming_traffic_yields_to_it(tmp_path: Path, options: tuple[str, ...]):
    config = write(tmp_path, net=network(*options))
    movements = read_scenario(config).network.movements
    across = movements["W_A->A_As" if "--lefthand" in options else "W_A->A_An"]
    assert "B_A->A_W" in across.yields_to
    with sumo("-c", config) as simulation:
        for movement in movements.values():
            lane = movement.connections[0].lane
            (link,) = (link for link in simulation.lane.getLinks(lane) if link[0].startswith(f"{movement.to_edge}_"))
            foes = {simulation.lane.getEdgeID(foe) for foe in simulation.lane.getFoes(lane, link[0])}
            assert {movements[foe].from_edge for foe in movement.yields_to} == {foe for foe in foes if foe[0] != ":"}
            assert (movement.direction, movement.speed) == (link[6], simulation.lane.getMaxSpeed(link[4]))


def test_a_turning_pocket_shares_a_trunk_with_its_neighbour(tmp_path: Path):
    pocket = '<edge id="A_B" from="A" to="P" numLanes="2"/><edge id="P_B" from="P" to="B" numLanes="3"/>'
    edges = EDGES.replace('<edge id="A_B" from="A" to="B" />', pocket)
    forks = "".join(f'<connection from="A_B" to="P_B" fromLane="{min(lane, 1)}" toLane="{lane}"/>' for lane in range(3))
    net = network(nodes=NODES + '<node id="P" x="340" y="0"/>', edges=edges, connections=forks)
    config = write(tmp_path, (BUSES + CARS).replace("A_B", "A_B P_B"), net=net)
    lanes = read_scenario(config).network.lanes
    with sumo("-c", config) as simulation:
        short = simulation.lane.getLength("P_B_0")
        whole = simulation.simulation.getDistanceRoad("A_B", 0, "P_B", short, isDriving=True)
    assert [(lanes[f"P_B_{lane}"].length, lanes[f"P_B_{lane}"].trunk) for lane in range(3)] == [
        (approx(whole, abs=0.1), None),
        (short, "A_B_1"),
        (short, "A_B_1"),
    ]


def test_links_carry_each_movements_cars_from_where_they_were_last_signalled(tmp_path: Path):
    flows = {EAST: 600, "As_A A_B B_E": 100, "A_B B_E": 50, "W_A A_An": 30, "B_E": 5}
    cars = "".join(
        f'<flow id="{n}" end="3600" number="{n}"><route edges="{route}"/></flow>' for route, n in flows.items()
    )
    read = read_scenario(write(tmp_path, BUS + cars), strict=False).network
    assert {(link.source, link.target): round(count(read, link.car_flow)) for link in read.links} == {
        (None, "W_A->A_B"): 600,
        (None, "As_A->A_B"): 100,
        (None, "W_A->A_An"): 30,
        (None, "A_B->B_E"): 50,
        ("W_A->A_B", "A_B->B_E"): 600,
        ("As_A->A_B", "A_B->B_E"): 100,
    }
    assert (count(read, read.car_flow), count(read, read.movements["A_B->B_E"].car_flow)) == approx((785, 750))
