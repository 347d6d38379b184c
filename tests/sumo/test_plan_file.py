"""SUMO runs a written plan with the timings that were planned."""

from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree

from sumo_busband.errors import BusbandWarning, InputError
from sumo_busband.scenario.plan_reader import apply_plan
from sumo_busband.scenario.reader import Scenario, read_scenario
from sumo_busband.signals import Phase, Signal
from sumo_busband.sumo.plan_file import plan_xml, write_plan
from tests.town import PLAIN, SCHEDULED, disagreements, lights, plan_of, program, write

pytestmark = pytest.mark.slow


def run_plan(scenario: Scenario, signal: Signal, seconds: int = 300) -> tuple[etree._Element, list[float]]:
    """The plan's tlLogic, and the seconds in which SUMO departs from the signal's greens. It also reads back."""
    path = scenario.net_file.with_name(f"plan{len(scenario.additional_files)}.add.xml")
    write_plan(plan_of(scenario.network, signal), path)
    assert apply_plan(scenario, [path]).signals[signal.id] == signal
    files = ",".join(map(str, [*scenario.additional_files, path]))
    shown = lights("-c", scenario.config, "-a", files, seconds=seconds)
    return etree.parse(path).getroot()[0], disagreements(signal, shown[signal.id])


def retimed(signal: Signal) -> Signal:
    return replace(signal.with_durations([signal.durations[0] + 9, *signal.durations[1:]]), offset=41)


def coordinated(signal: Signal) -> Signal:
    """Its first green may wait, but ends 30 s into the cycle."""
    green = replace(signal.phases[0], min_duration=5, max_duration=70, earliest_end=30, latest_end=30)
    return replace(signal, phases=(green, *signal.phases[1:]), offset=17, control="coordinated")


def test_an_offset_alone_goes_to_the_running_program(tmp_path: Path):
    scenario = read_scenario(write(tmp_path, additional=program(*PLAIN, programID="first") + program(*PLAIN)))
    logic, wrong = run_plan(scenario, replace(scenario.network.signals["A"], offset=23))
    assert (dict(logic.attrib), len(logic), wrong) == ({"id": "A", "programID": "own", "offset": "23"}, 0, [])


def test_a_new_program_keeps_names_limits_and_parameters(tmp_path: Path):
    own = program(
        '30 G name="main &amp; more" minDur="0:00:10"', "3 y", "47 r", more='<param key="owner" value="city"/>'
    )
    scenario = read_scenario(write(tmp_path, additional=own))
    logic, wrong = run_plan(scenario, retimed(scenario.network.signals["A"]))
    assert (logic.get("programID"), wrong) == ("busband", [])
    assert dict(logic[0].attrib) == {"duration": "39", "state": "G" * 12, "name": "main & more", "minDur": "0:00:10"}
    assert logic.find("param").get("value") == "city"


@pytest.mark.parametrize("change", [retimed, lambda signal: replace(signal, offset=41)])
@pytest.mark.parametrize(
    "phases",
    [
        ('20 G next="2"', '30 r next="0"', '4 y next="1"'),
        ('20 G next="2"', "17 g", "4 y", "30 r"),
        ("11 r", "20 G", "4 y", '30 r next="1"'),
    ],
)
def test_programs_with_next_keep_their_order_in_the_file(tmp_path: Path, phases: tuple[str, ...], change):
    scenario = read_scenario(write(tmp_path, additional=program(*phases), begin=130))
    logic, wrong = run_plan(scenario, change(scenario.network.signals["A"]))
    assert wrong == []
    assert [phase.get("state")[0] for phase in logic] in ([], [phase.split()[1] for phase in phases])


def test_a_scenario_that_holds_a_plan_can_be_planned_again(tmp_path: Path):
    scenario = read_scenario(write(tmp_path))
    run_plan(scenario, retimed(scenario.network.signals["A"]))
    again = read_scenario(scenario.config, additional_files=[tmp_path / "town.add.xml", tmp_path / "plan1.add.xml"])
    logic, wrong = run_plan(again, retimed(again.network.signals["A"]))
    assert (logic.get("programID"), logic[0].get("duration"), wrong) == ("busband2", "60", [])


@pytest.mark.parametrize("kind", ["static", "actuated", "delay_based"])
def test_a_coordinated_program_holds_its_cycle_from_the_second_on(tmp_path: Path, kind: str):
    scenario = read_scenario(write(tmp_path, additional=program(*PLAIN, type=kind)))
    logic, wrong = run_plan(scenario, coordinated(scenario.network.signals["A"]), seconds=600)
    assert logic.get("type") == "actuated"
    assert [time for time in wrong if time > 160] == []


def test_a_coordinated_program_is_shifted_by_a_new_one(tmp_path: Path):
    scenario = read_scenario(write(tmp_path, additional=program(*PLAIN)))
    run_plan(scenario, coordinated(scenario.network.signals["A"]))
    again = read_scenario(scenario.config, additional_files=[tmp_path / "town.add.xml", tmp_path / "plan1.add.xml"])
    _, wrong = run_plan(again, replace(again.network.signals["A"], offset=50), seconds=600)
    assert [time for time in wrong if time > 160] == []


def test_an_actuated_program_can_become_fixed_time(tmp_path: Path):
    own = program('30 G minDur="5" maxDur="50"', "3 y", "47 r", type="actuated")
    scenario = read_scenario(write(tmp_path, additional=own))
    logic, wrong = run_plan(scenario, replace(scenario.network.signals["A"], control="fixed", offset=12))
    assert (logic.get("type"), wrong) == ("static", [])


@pytest.mark.parametrize("change", [retimed, lambda signal: replace(signal, offset=41)])
@pytest.mark.parametrize(("begin", "switch"), [(200, 100), (0, 100), (0, 3500)])
def test_a_plan_takes_effect_under_a_time_of_day_schedule(tmp_path: Path, begin: int, switch: int, change):
    scenario = read_scenario(write(tmp_path, additional=SCHEDULED.format(switch=switch), begin=begin))
    _, wrong = run_plan(scenario, change(scenario.network.signals["A"]), seconds=500)
    before_it_is_due = range(switch + 3 * 69) if switch == 100 else ()
    assert [time for time in wrong if time not in before_it_is_due] == []


def test_the_other_programs_of_a_schedule_stay_as_they_were(tmp_path: Path):
    scenario = read_scenario(write(tmp_path, additional=SCHEDULED.format(switch=100)))
    (tmp_path / "plan.xml").write_bytes(plan_xml([retimed(scenario.network.signals["A"])]))
    files = f"{tmp_path / 'town.add.xml'},{tmp_path / 'plan.xml'}"
    assert lights("-c", scenario.config, "-a", files, seconds=100) == lights("-c", scenario.config, seconds=100)


def test_a_signal_that_was_built_in_code_is_written_whole(tmp_path: Path):
    signal = Signal("A", (Phase(20, "G" * 12), Phase(40, "r" * 12)), offset=5)
    (tmp_path / "plan.xml").write_bytes(plan_xml([signal]))
    assert disagreements(signal, lights("-c", write(tmp_path), "-a", tmp_path / "plan.xml")["A"]) == []


def test_an_offset_for_a_program_that_is_not_running_gets_a_warning(tmp_path: Path):
    scenario = read_scenario(write(tmp_path, additional=program(*PLAIN)))
    (tmp_path / "plan.xml").write_text('<additional><tlLogic id="A" programID="0" offset="5"/></additional>')
    with pytest.warns(BusbandWarning, match=r"plan.xml:1: .* no effect: it is for program '0', but 'own' runs"):
        assert apply_plan(scenario, [tmp_path / "plan.xml"]).signals == scenario.network.signals


def test_a_plan_for_an_unknown_signal_is_refused(tmp_path: Path):
    (tmp_path / "plan.xml").write_text('<additional><tlLogic id="A1" programID="0" offset="5"/></additional>')
    with pytest.raises(InputError, match=r"plan.xml:1: .* no signal .* the nearest is 'A'"):
        apply_plan(read_scenario(write(tmp_path)), [tmp_path / "plan.xml"])


def test_a_plan_never_overwrites_an_input(tmp_path: Path):
    network = read_scenario(write(tmp_path)).network
    with pytest.raises(InputError, match="also an input"):
        write_plan(plan_of(network), tmp_path / "town.add.xml")


@pytest.mark.parametrize("added", [(), (Phase(7, "g" * 12),)])
def test_changed_lights_and_added_phases_are_written(tmp_path: Path, added):
    scenario = read_scenario(write(tmp_path, additional=program(*PLAIN)))
    signal = scenario.network.signals["A"]
    phases = (replace(signal.phases[0], state="Gr" * 6), *signal.phases[1:], *added)
    assert run_plan(scenario, replace(signal, phases=phases))[1] == []
