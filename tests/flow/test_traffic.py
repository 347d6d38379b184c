"""Bicycles and adaptive controllers in the flow model, against what plain SUMO does."""

from itertools import groupby
from pathlib import Path
from statistics import fmean

import pytest
from pytest import approx

from sumo_busband.flow.early_return import as_run
from sumo_busband.flow.model import FlowModel, predict
from sumo_busband.output.inspection_text import scenario_text
from sumo_busband.scenario.reader import read_scenario
from tests import town

pytestmark = pytest.mark.slow

NORTH, SOUTH = "As_A A_An", "An_A A_As"


def flow(name: str, edges: str, volume: float, end: float = 1800, kind: str = "DEFAULT_VEHTYPE") -> str:
    timing = f'begin="0" end="{end}" period="exp({volume / 3600})" departSpeed="max"'
    return f'<flow id="{name}" type="{kind}" {timing}><route edges="{edges}"/></flow>'


def bicycles(edges: str, volume: float, end: float = 1800) -> str:
    return flow("bicycles", edges, volume, end, kind="DEFAULT_BIKETYPE")


def shared_lanes(network) -> list[str]:
    return [finding.subject for finding in network.findings if finding.code == "bicycles-share-lane"]


@pytest.mark.parametrize(
    ("cars", "cyclists", "options"), [(700, 200, {}), (250, 750, {}), (600, 600, {"lateral_resolution": 0.8})]
)
def test_a_green_serves_as_many_cars_among_bicycles_as_in_sumo(tmp_path: Path, cars, cyclists, options):
    """The lane is overloaded, so the share of its traffic that gets through is 1 over its v/c."""
    traffic = town.BUSES + flow("cars", SOUTH, cars) + bicycles(SOUTH, cyclists)
    config = town.write(tmp_path, traffic, town.program("20 G", "3 y", "57 r"), end=1800, **options)
    passed = 0
    with town.sumo("-c", config) as simulation:
        for second in range(1800):
            simulation.simulationStep()
            arrived = simulation.simulation.getArrivedIDList()
            passed += sum(second >= 200 and not name.startswith("east") for name in arrived)
    saturation = predict(read_scenario(config).network).saturation["An_A->A_As"]
    assert (cars + cyclists) / saturation == approx(passed * 3600 / 1600, rel=0.12)


def test_cars_that_cannot_pass_bicycles_take_as_long_as_in_sumo(tmp_path: Path):
    traffic = town.BUSES + flow("cars", town.WEST, 200, end=3600) + bicycles(town.WEST, 100, end=3600)
    main_green = town.program("90 rrrGGgrrrGGg", signal="B")
    config = town.write(tmp_path, traffic, main_green, end=3600)
    (link,) = (each for each in read_scenario(config).network.links if each.target == "E_B->B_A")
    seen = fmean(times[0] for times in town.crossing_times(config, ["E_B"], "cars") if times)
    assert seen > 1.5 * 300 / 13.89
    assert link.travel_time == approx(seen, rel=0.12)


def test_bicycles_are_named_and_shown_at_the_rate_of_the_period(tmp_path: Path):
    """These are trips, and ride on for longer than the buses."""
    trips = '<flow id="b" type="DEFAULT_BIKETYPE" from="An_A" to="A_As" begin="0" end="9000" period="20"/>'
    scenario = read_scenario(town.write(tmp_path, town.BUSES + trips))
    assert shared_lanes(scenario.network) == ["An_A_0"]
    assert 3600 * scenario.network.movements["An_A->A_As"].bicycle_flow == approx(180, abs=1)
    assert "bicycles/h" in scenario_text(scenario, whole=True)


@pytest.mark.parametrize(("kerb", "shared"), [("bicycle", []), ("bus bicycle", ["A_B_0", "W_A_0"])])
def test_bicycles_that_have_a_lane_at_the_kerb_take_nothing_from_the_cars(tmp_path: Path, kerb, shared):
    main = town.two_way("W A", "A B", "B E")
    kept = main.replace("/>", f'numLanes="2"><lane index="0" allow="{kerb}"/></edge>')
    net = town.network(edges=town.EDGES.replace(main, kept))
    traffic = town.BUSES + flow("cars", town.EAST, 400)
    without, among = (
        read_scenario(town.write(tmp_path, routes, net=net, end=1800)).network
        for routes in (traffic, traffic + bicycles(town.EAST, 100))
    )
    assert sorted(shared_lanes(among)) == shared
    assert among.links == without.links
    assert predict(among).movement_delay["W_A->A_B"] == approx(predict(without).movement_delay["W_A->A_B"])


def nema(*states: str, min_recall: str) -> str:
    """Eight phases that run free. The `states` are those of phases 1 to 8."""
    times = 'minDur="6" maxDur="45" vehext="2" yellow="3" red="2"'
    phases = (f'99 {state} name="{number}" {times}' for number, state in enumerate(states, start=1))
    params = {"ring1": "1,2,3,4", "ring2": "5,6,7,8", "barrierPhases": "4,8", "barrier2Phases": "2,6"}
    more = "".join(f'<param key="{k}" value="{v}"/>' for k, v in (params | {"minRecall": min_recall}).items())
    return town.program(*phases, type="NEMA", more=more)


def with_green(*links: int, on_red: str = "r") -> str:
    """Right turns are shown `on_red` while they have no green."""
    return "".join("G" if link in links else on_red if link % 3 == 0 else "r" for link in range(town.LIGHTS))


def eight_phases(on_red: str, min_recall: str) -> str:
    greens = (5,), (9, 10), (8,), (0, 1), (11,), (3, 4), (2,), (6, 7)
    return nema(*(with_green(*links, on_red=on_red) for links in greens), min_recall=min_recall)


def with_turning_lanes() -> str:
    """At A, right turns share the kerb lane with those who go straight on, and left turns have the other."""
    ends = ["An", "B", "As", "W"]
    connections = ""
    for place, source in enumerate(ends):
        for turn, lane in ((3, 0), (2, 0), (1, 1)):
            target = ends[(place + turn) % 4]
            connections += f'<connection from="{source}_A" to="A_{target}" fromLane="{lane}" toLane="{lane}"/>'
    return town.network(edges=town.two_way(*town.STREETS, more='numLanes="2"'), connections=connections)


ACTUATED = town.program(
    '30 rrrGGgrrrGGg minDur="5" maxDur="50"',
    "3 rrryygrrryyg",
    '6 rrrrrGrrrrrG minDur="5" maxDur="50"',
    "3 rrrrryrrrrry",
    '30 GGgrrrGGgrrr minDur="5" maxDur="50"',
    "3 yyyrrryyyrrr",
    type="actuated",
)


@pytest.mark.parametrize(
    "controller",
    [ACTUATED, eight_phases("r", "2,6"), eight_phases("g", "2,6"), eight_phases("r", "1,2,3,4,5,6,7,8")],
    ids=["actuated", "skipping", "right on red", "recalled"],
)
def test_a_free_running_controller_has_about_the_cycle_and_the_main_green_that_sumo_shows(tmp_path: Path, controller):
    routes = {"W_A A_B": 450, "B_A A_W": 350, NORTH: 200, SOUTH: 150, "W_A A_An": 40, "W_A A_As": 60, "As_A A_B": 50}
    traffic = town.BUSES + "".join(flow(f"cars{volume}", edges, volume) for edges, volume in routes.items())
    config = town.write(tmp_path, traffic, controller, with_turning_lanes(), end=1800)
    eastbound = [state[10] == "G" for state in town.lights("-c", config, seconds=1800)["A"].values()]
    cycles = sum(is_green for is_green, _ in groupby(eastbound))

    network = read_scenario(config).network
    signal = network.signals["A"]
    expected = signal.with_durations(FlowModel(network).layout.mean_durations(signal))
    (green,) = expected.greens({10})
    assert expected.cycle == approx(1800 / cycles, rel=0.15)
    assert green.length == approx(sum(eastbound) / cycles, rel=0.2)


@pytest.mark.parametrize("main_first", [True, False])
def test_a_program_that_is_held_to_a_cycle_hands_a_quiet_streets_time_on_as_in_sumo(tmp_path: Path, main_first):
    """The side street may hand on 25 s, and the main green ends when planned. The model keeps a little in reserve."""
    main, side = ("rrrGGgrrrGGg", "rrryyyrrryyy", 44, 0), ("GGgrrrGGgrrr", "yyyrrryyyrrr", 30, 25)
    phases, end = [], 0
    for green, yellow, duration, early in (main, side) if main_first else (side, main):
        end += duration
        ends = f'earliestEnd="{end - early}" latestEnd="{end + 0.01 * (main_first and not early)}"'
        phases += [f'{duration} {green} minDur="5" maxDur="70" {ends}', f"3 {yellow}"]
        end += 3
    held = '<param key="coordinated" value="true"/><param key="cycleTime" value="80"/>'
    controller = town.program(*phases, type="actuated", offset=20, more=held)
    config = town.write(tmp_path, town.BUSES + flow("cars", SOUTH, 200), controller, end=1800)
    shown = town.lights("-c", config, seconds=1760)["A"]
    signal = as_run(read_scenario(config).network).signals["A"]
    usually_green = [fmean(shown[time][10] == "G" for time in range(320 + at, 1760, 80)) > 0.5 for at in range(80)]
    assert sum(usually_green) > 44 + 10
    assert sum(town.is_green(signal, 10, at) != seen for at, seen in enumerate(usually_green)) < 25 / 3
