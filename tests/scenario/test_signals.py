"""The green windows that are read equal the lights that SUMO shows."""

from pathlib import Path

import pytest

from sumo_busband.scenario.reader import read_scenario
from sumo_busband.signals import Window
from tests.town import (
    BUS,
    EDGES,
    NODES,
    PLAIN,
    SCHEDULED,
    disagreements,
    lights,
    messages,
    network,
    program,
    sumo,
    two_way,
    write,
)

pytestmark = pytest.mark.slow

PROGRAMS = {
    "the network's own": "",
    "the last loaded": program(*PLAIN, offset=7) + program("20 G", "3 y", "17 r", programID="a", offset=11),
    "shifted": program(*PLAIN) + '<tlLogic id="A" programID="own" offset="31"/>',
    "another program shifted": program(*PLAIN, offset=5) + '<tlLogic id="A" programID="0" offset="31"/>',
    "given only a parameter": program(*PLAIN, offset=20)
    + '<tlLogic id="A" programID="own"><param key="a" value="b"/></tlLogic>',
    "negative offset": program(*PLAIN, offset=-20.6),
    "fractional offset": program(*PLAIN, offset=20.6),
    "offset at begin": program(*PLAIN, offset="begin"),
    "clock times": program("0:00:30 G", "3 y", "0:01:00 r", offset="0:01:10"),
    "rare states": program("10 s", "4 r", "2 u", "10 o", "5 r", "10 O", "3 Y", "6 r"),
    "next reorders": program('20 G next="2"', '30 r next="0"', '4 y next="1"', offset=25),
    "next skips": program('20 G next="2"', "17 g", "4 y", "30 r", offset=9),
    "next leaves a lead-in": program("11 r", "20 G", "4 y", '30 r next="1"', offset=70),
    "by time of day": SCHEDULED.format(switch=100),
    "by a repeating schedule": SCHEDULED.format(switch=20).replace("refTime", 'period="100" refTime'),
}


@pytest.mark.parametrize("additional", PROGRAMS.values(), ids=PROGRAMS)
def test_greens_are_those_that_sumo_shows(tmp_path: Path, additional: str):
    config = write(tmp_path, additional=additional, begin=130)
    signals = read_scenario(config).network.signals
    for name, states in lights("-c", config).items():
        assert disagreements(signals[name], states) == []


def test_fractional_durations_keep_their_cycle(tmp_path: Path):
    config = write(tmp_path, additional=program("30.5 G", "3.25 y", "46.75 r", offset=10.25), step_length=0.25)
    signal = read_scenario(config).network.signals["A"]
    assert signal.cycle == 80.5
    assert disagreements(signal, lights("-c", config, seconds=1000)["A"]) == []


def test_a_movement_may_be_green_always_never_or_twice(tmp_path: Path):
    phases = [f"{seconds} Gr{light * 10}" for seconds, light in ((20, "G"), (10, "r"), (15, "G"), (35, "r"))]
    config = write(tmp_path, additional=program(*phases))
    signal = read_scenario(config).network.signals["A"]
    assert signal.greens([0]) == (Window(0, 80),)
    assert signal.greens([1]) == ()
    assert signal.greens([2]) == (Window(0, 20), Window(30, 15))
    assert disagreements(signal, lights("-c", config)["A"]) == []


def test_one_controller_over_two_junctions_is_passed_twice(tmp_path: Path):
    config = write(tmp_path, net=network(nodes=NODES.replace('"traffic_light"', '"traffic_light" tl="both"')))
    read = read_scenario(config).network
    (line,) = read.lines
    assert [passage.signal for passage in line.passages] == ["both", "both"]
    assert read.signals["both"].position == (500, 200)  # midway, in a network whose corner is at 0, 0
    with sumo("-c", config) as simulation:
        simulation.simulationStep()
        ahead = simulation.vehicle.getNextTLS("east.0")
    assert [passage.indices for passage in line.passages] == [{index} for _, index, _, _ in ahead]
    assert line.legs[1].distance == pytest.approx(ahead[1][2] - ahead[0][2], abs=0.01)


def test_crossings_are_known_and_their_clearances_fixed(tmp_path: Path):
    config = write(tmp_path, net=network("--sidewalks.guess", "--crossings.guess"))
    read = read_scenario(config).network
    signal = read.signals["A"]
    with sumo("-c", config) as simulation:
        links = simulation.trafficlight.getControlledLinks("A")
    assert signal.crossings == {index for index, link in enumerate(links) if link[0][0].startswith(":")} != set()
    assert signal.crossings.isdisjoint(each.index for move in read.movements.values() for each in move.connections)
    assert [phase.limits for phase in signal.phases if phase.duration == 5] == [(5, 5), (5, 5)]
    assert disagreements(signal, lights("-c", config)["A"]) == []


@pytest.mark.parametrize("kind", ["rail_crossing", "rail_signal"])
def test_rail_signals_and_crossings_are_named_and_left_out(tmp_path: Path, kind: str):
    nodes = f'{NODES}<node id="X" x="200" y="0" type="{kind}"/>'
    nodes += '<node id="Xn" x="200" y="90"/><node id="Xs" x="200" y="-90"/>'
    edges = EDGES.replace(two_way("A B"), two_way("A X", "X B")) + two_way("Xn X", "X Xs", more='allow="rail"')
    buses = f'{BUS}<vehicle id="bus" type="bus" depart="0"><route edges="W_A A_X X_B B_E"/></vehicle>'
    read = read_scenario(write(tmp_path, buses, net=network(nodes=nodes, edges=edges))).network
    assert [passage.signal for passage in read.lines[0].passages] == ["A", "B"]
    assert f"Signal 'X' is left out: it is a {kind.replace('_', ' ')}" in messages(read)


def test_a_signal_that_is_switched_off_is_named_and_left_out(tmp_path: Path):
    config = write(tmp_path, additional='<tlLogic id="A" type="static" programID="off"/>')
    read = read_scenario(config).network
    assert set("".join(lights("-c", config, seconds=5)["A"].values())) == {"o", "O"}
    assert list(read.signals) == ["B"]
    assert "Signal 'A' is left out: it is switched off" in messages(read)


@pytest.mark.parametrize(
    ("additional", "reason"),
    [
        (program('30 G minDur="5" maxDur="40" next="1 2"', "3 y", "30 r", type="actuated"), "several next phases"),
        (program('30 G minDur="5" maxDur="40"', '3 y earlyTarget="1"', "30 r", type="actuated"), "conditions"),
    ],
)
def test_programs_whose_greens_cannot_be_foreseen_are_locked(tmp_path: Path, additional: str, reason: str):
    config = write(tmp_path, additional=additional)
    signal = read_scenario(config).network.signals["A"]
    assert signal.control == "actuated"
    assert reason in signal.locked
    shown = lights("-c", config, seconds=100)["A"].values()
    assert all(signal.greens([index]) for state in shown for index, light in enumerate(state) if light == "G")


@pytest.mark.parametrize("kind", ["actuated", "delay_based"])
def test_adaptive_programs_run_free(tmp_path: Path, kind: str):
    config = write(tmp_path, additional=program('77 G minDur="5" maxDur="50"', "3 y", "10 r", type=kind))
    signal = read_scenario(config).network.signals["A"]
    assert (signal.control, signal.locked, signal.phases[0].limits) == ("actuated", None, (5, 77))


@pytest.mark.parametrize("shift", ["", '<tlLogic id="A" programID="own" offset="50"/>'])
def test_a_coordinated_program_runs_on_its_cycle_time_and_first_offset(tmp_path: Path, shift: str):
    held = '<param key="coordinated" value="true"/><param key="cycleTime" value="80"/>'
    green = '20 G minDur="5" maxDur="70" earliestEnd="30" latestEnd="30"'
    config = write(tmp_path, additional=program(green, "3 y", "47 r", type="actuated", offset=20, more=held) + shift)
    signal = read_scenario(config).network.signals["A"]
    assert (signal.control, signal.cycle) == ("coordinated", 80)
    assert [time for time in disagreements(signal, lights("-c", config, seconds=500)["A"]) if time > 160] == []


def test_the_program_in_force_for_most_of_the_period_is_planned(tmp_path: Path):
    read = read_scenario(write(tmp_path, additional=SCHEDULED.format(switch=600))).network
    assert read.signals["A"].cycle == 60
    assert "'day', which runs for 3000 s of 3600 s, is planned" in messages(read)
    assert read_scenario(tmp_path / "town.sumocfg", end=700).network.signals["A"].cycle == 80
