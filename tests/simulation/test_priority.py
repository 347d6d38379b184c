"""Green extensions and early greens, counted under switching rules that are written here by hand.

Signal A has an 80 s cycle: the main street's green ends at 44, and the side street's lasts from 47 to 77. A bus needs
about 22 s from its start to the stop line, of which it spends the last 11 in a zone of 150 m.
"""

from dataclasses import replace
from itertools import pairwise

import pytest
from pytest import approx

from sumo_busband import optimize, run_study, validate, write_plan
from sumo_busband.rules import Detector, Rules
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.simulation.bench import Bench
from sumo_busband.simulation.scores import make_row
from tests import town

pytestmark = pytest.mark.slow

MAIN, SIDE = "rrrGGgrrrGGg", "GGgrrrGGgrrr"
PLANNED = town.program(f"44 {MAIN}", "3 rrryyyrrryyy", f"30 {SIDE}", "3 yyyrrryyyrrr")
ZONE = '<laneAreaDetector id="zone" lane="W_A_0" pos="-150" endPos="-0.1" vTypes="bus" file="NUL"/>'
ON_A_CYCLE = {
    "pastMain": "( ( c: + 76 ) % 80 ) - 40",
    "pastSide": "( ( c: + 43 ) % 80 ) - 40",
    "endMain": "( pastMain >= 15 ) or ( !bus and ( pastMain >= 0 ) )",
    "endSide": "( pastSide >= 0 ) or ( bus and ( ( pastSide + 20 ) >= 0 ) )",
}
RUNNING_FREE = {"endMain": "!bus and ( g:3 >= 44 )", "endSide": "bus or ( g:0 >= 30 )"}
RULES = Rules((Detector("bus", "W_A", 150, 0, (0,), (), exit="A_B"),), ((30, 79), (3, 3), (10, 65), (3, 3)), 15, 20)


def simulated(pool, folder, departures, control="fixed"):
    """The row of a run, and the length of each green that SUMO showed the main and the side street."""
    buses = "".join(
        f'<vehicle id="b{time}" type="bus" line="1" depart="{time}" departSpeed="max"><route edges="{town.EAST}"/>'
        "</vehicle>"
        for time in departures
    )
    kind = '<vType id="bus" vClass="bus" sigma="0" speedDev="0"/>'
    bench = Bench(read_scenario(town.write(folder, kind + buses, PLANNED, end=900)))
    conditions = {"bus": "a:zone > 0"} | (ON_A_CYCLE if control == "fixed" else RUNNING_FREE)
    more = "".join(f'<condition id="{name}" value="{value}"/>' for name, value in conditions.items())
    more += '<param key="coordinated" value="true"/><param key="cycleTime" value="80"/>' * (control == "fixed")
    phases = f'44 {MAIN} minDur="30" maxDur="79"', '3 rrryyyrrryyy earlyTarget="endMain"'
    phases += f'30 {SIDE} minDur="10" maxDur="65"', '3 yyyrrryyyrrr earlyTarget="endSide"'
    logic = town.program(*phases, type="actuated", programID="rules", more=more)
    (plan := folder / "plan.xml").write_text(f"<additional>{ZONE}{logic}</additional>")
    signal = replace(bench.network.signals["A"], rules=RULES, control=control)
    variant = replace(bench.variant_from_files([plan], "plan"), signals=(signal,))
    ((_, result),) = pool.run([bench.job(variant, 1, ["traces"])])
    row = make_row("plan", [result], bench.network.lines, {}, None)
    spells = list(pairwise(row.lights["A"]))
    return row, *([end - start for (start, state), (end, _) in spells if state == shown] for shown in (MAIN, SIDE))


def counts(row):
    return row.measures["green_extensions"], row.measures["early_greens"]


@pytest.mark.parametrize("control", ["fixed", "actuated"])
def test_a_bus_in_the_middle_of_its_green_needs_no_priority(pool, tmp_path, control):
    row, main, side = simulated(pool, tmp_path, [400], control)
    assert (set(main[1:]), set(side)) == ({44}, {30})
    assert (counts(row), row.priority) == ((0, 0), ())


def test_an_extension_takes_its_seconds_from_the_side_streets(pool, tmp_path):
    row, main, side = simulated(pool, tmp_path, [430])  # due at the stop line at second 52 of the cycle
    assert max(main) - 44 == 30 - min(side) == approx(8, abs=2)
    assert counts(row) == (1, 0)
    assert row.priority[0].green_taken == {"An_A": 30 - min(side), "As_A": 30 - min(side)}


def test_an_early_green_is_counted_once_for_two_buses(pool, tmp_path):
    row, _, side = simulated(pool, tmp_path, [450, 453])  # the first enters the zone at about second 61
    assert min(side) == approx(61 - 47, abs=2)
    assert counts(row) == (0, 1)
    assert row.measures["green_taken"] == 30 - min(side)


def test_a_free_running_signal_is_held_against_the_greens_that_it_shows_with_no_bus(pool, tmp_path):
    row, main, side = simulated(pool, tmp_path, [370, 652], "actuated")  # in the side's green; as the main's ends
    assert (sum(length > 44 for length in main[1:]), sum(length < 30 for length in side)) == (1, 1)
    assert counts(row) == (1, 1)
    assert row.priority[0].green_taken == {"An_A": 30 - min(side), "As_A": 30 - min(side)}


def test_a_plan_and_its_file_take_the_green_that_the_side_streets_lose(corridor, tmp_path):
    plan = optimize(corridor.network, "m1", priority=True)
    write_plan(plan, tmp_path / "plan.add.xml")
    as_is, made, read = validate(corridor, [plan, tmp_path / "plan.add.xml"], seeds=[1], jobs=1).rows
    assert (counts(as_is), made.priority) == ((0, 0), read.priority)
    assert sum(counts(made)) >= 3
    for measures in made.priority:
        side = next(m for m in corridor.network.movements.values() if m.from_edge == f"{measures.signal}n_{m.signal}")
        link = side.connections[0].index
        (planned,) = plan.signals[side.signal].greens([link])
        spells = pairwise(made.lights[side.signal][1:])
        lost = {t: max(planned.length - (end - t), 0) for (t, state), (end, _) in spells if state[link] in "Gg"}
        in_step = sum(seconds for start, seconds in lost.items() if start > 90)  # a signal may start off its plan
        assert in_step <= measures.green_taken.get(side.from_edge, 0) <= sum(lost.values())


def test_a_study_row_has_the_counts(corridor_config, tmp_path):
    grid = f"scenarios = ['{corridor_config}']\nmodels = ['as-is', 'm1']\nseeds = [1]\n[plan]\npriority = true"
    (tmp_path / "study.toml").write_text(grid)
    as_is, planned = run_study(tmp_path / "study.toml", tmp_path / "runs", jobs=1).rows
    assert as_is["early_greens"] == 0 < planned["early_greens"]
