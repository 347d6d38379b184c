"""Which vehicles are transit, in reading and in runs. The counts follow from the flows' periods."""

import pytest

import sumo_busband
from sumo_busband.options import Conditions
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.scores import make_row
from tests import town
from tests.faults.support import flow

pytestmark = pytest.mark.slow

CARS = flow("cars", town.WEST, 'period="30"', end=300)
"""Ten of them."""


def counted(pool, scenario, **conditions):
    bench = Bench(scenario, Conditions(**conditions))
    [(_, result)] = pool.run([bench.job(bench.variant(), 1, record=["buses"])])
    return make_row("as-is", [result], scenario.network.lines, {}, baseline=None)


def test_a_type_with_an_at_sign_is_itself_even_where_it_ends_in_its_vehicles_id(tmp_path, pool):
    types = '<vType id="fleet"/><vType id="fleet@north" vClass="bus"/>'
    buses = f'<vehicle id="north" type="fleet@north" depart="0"><route edges="{town.EAST}"/></vehicle>'
    buses += flow("east", town.EAST, 'type="fleet@north" period="100"', end=300)
    row = counted(pool, sumo_busband.read_scenario(town.write(tmp_path, types + buses + CARS, end=300)))
    assert (row.measures["buses"], row.measures["cars"]) == (1 + 3, 10)


def test_light_rail_is_transit_where_it_has_a_line_and_meets_a_traffic_light(tmp_path, pool):
    """The suburban train meets only a rail signal, and the run to the depot has no line. All three share a type."""
    nodes = '<node id="P" x="0" y="500"/><node id="Q" x="300" y="500" type="rail_signal"/>'
    nodes += '<node id="R" x="600" y="500"/>'
    track = '<edge id="PQ" from="P" to="Q" allow="rail_urban"/><edge id="QR" from="Q" to="R" allow="rail_urban"/>'
    net = town.network(nodes=town.NODES + nodes, edges=town.EDGES + track)
    trains = '<vType id="train" vClass="rail_urban" length="40"/>'
    trains += flow("street", town.EAST, 'type="train" line="U1" period="100"', end=300)
    trains += flow("suburban", "PQ QR", 'type="train" line="S1" period="150"', end=300)
    trains += flow("depot", "An_A A_As", 'type="train" period="300"', end=300)
    scenario = sumo_busband.read_scenario(town.write(tmp_path, trains + CARS, net=net, end=300))
    [line] = scenario.network.lines
    assert (line.id, [passage.signal for passage in line.passages]) == ("U1", ["A", "B"])
    assert town.count(scenario.network, scenario.network.bus_flow) == pytest.approx(3)
    row = counted(pool, scenario)
    assert (row.measures["buses"], row.measures["cars"], row.lines["U1"].buses) == (3, 10 + 2 + 1, 3)


def test_runs_in_which_no_bus_counts_are_not_passed_off_as_free_of_bus_delay(tmp_path, pool):
    scenario = sumo_busband.read_scenario(town.write(tmp_path, town.BUSES + CARS, end=290))
    with pytest.warns(sumo_busband.BusbandWarning, match="has buses, but none counted in the runs of 'as-is'"):
        counted(pool, scenario, warmup=100)


def test_a_car_scale_beyond_the_limit_of_cars_is_refused_before_any_plan_or_run(busband, tmp_path):
    config = town.write(tmp_path / "town", town.BUSES + CARS, end=300)
    grid = 'scenarios = ["town/town.sumocfg"]\nmodels = ["m1"]\nseeds = [1]\ncar_scale = [1, 1.1e7]'
    (tmp_path / "study.toml").write_text(grid)
    for words in ([config, "--validate", "--car-scale", 1.1e7], ["study", "study.toml"]):
        status, _, err = busband(*words)
        assert (status, "its 10 cars beyond the limit of 100,000,000 cars" in err) == (2, True)
    assert {path.name for path in tmp_path.iterdir()} == {"town", "study.toml"}
    with pytest.raises(sumo_busband.InputError, match="100,000,000 cars"):
        Bench(sumo_busband.read_scenario(config).with_car_scale(1e4), Conditions(car_scale=1e4))
