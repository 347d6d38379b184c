"""What comes from netedit, and what goes back to it."""

import gzip
import warnings
from dataclasses import replace
from pathlib import Path

import pytest
from lxml import etree

from sumo_busband.errors import BusbandWarning, InputError
from sumo_busband.output.netedit import write_config, write_network
from sumo_busband.plan import Plan
from sumo_busband.scenario.reader import Scenario, read_scenario
from sumo_busband.sumo.plan_file import write_plan
from tests.town import (
    BUSES,
    PLAIN,
    SCHEDULED,
    STOP,
    disagreements,
    lights,
    network,
    plan_of,
    program,
    run,
    write,
)

pytestmark = pytest.mark.slow

STOPPING = BUSES.replace("</flow>", '<stop busStop="market" duration="20"/></flow>')


def with_params(element: str, **params: object) -> str:
    """Gives an empty element such as <busStop .../> parameters; _ in a key stands for -."""
    inner = "".join(f'<param key="busband.{key.replace("_", "-")}" value="{value}"/>' for key, value in params.items())
    return f"{element.removesuffix('/>')}>{inner}</{element[1:].split()[0]}>"


def test_a_netedit_configuration_is_read_with_the_sumo_one_that_it_names(tmp_path: Path):
    write(tmp_path, begin=600)
    files = '<sumo-net-file value="town.net.xml"/><route-files value="town.rou.xml"/><no-turnarounds value="true"/>'
    for link, config, begin in (
        ("", None, 0),
        ('<sumocfg-file value="town.sumocfg"/>', tmp_path / "town.sumocfg", 600),
    ):
        (tmp_path / "town.netecfg").write_text(
            f"<neteditConfiguration><input>{link}{files}</input></neteditConfiguration>"
        )
        scenario = read_scenario(tmp_path / "town.netecfg")
        assert (scenario.config, scenario.begin, len(scenario.network.lines)) == (config, begin, 1)
        assert "no-turnarounds" not in scenario.options


@pytest.mark.parametrize(
    ("selection", "free"),
    [("junction:A\r\npoly:park\r\n", "A"), ("edge:B_E\n\n", "B"), ("lane:A_B_0", "AB"), ("tlLogic:B", "B")],
)
def test_signals_outside_a_selection_are_locked(tmp_path: Path, selection: str, free: str):
    (tmp_path / "selection.txt").write_bytes(selection.encode("utf-8-sig"))
    signals = read_scenario(write(tmp_path), selection=tmp_path / "selection.txt").network.signals
    assert "".join(name for name, signal in signals.items() if not signal.locked) == free


@pytest.mark.parametrize(
    ("selection", "message"),
    [("junction:A\nedge:A_BB", "txt:2: .* the nearest is 'A_B'"), ("junction:W", "selects no signal"), ("A", "txt:1")],
)
def test_a_selection_that_does_not_fit_is_refused(tmp_path: Path, selection: str, message: str):
    (tmp_path / "selection.txt").write_text(selection)
    with pytest.raises(InputError, match=message):
        read_scenario(write(tmp_path), selection=tmp_path / "selection.txt")


def test_parameters_lock_signals_and_set_dwell_berths_and_load(tmp_path: Path):
    lock = '<param key="busband.lock" value="true"/>'
    net = network().replace("</junction>", f"{lock}</junction>", 1)
    routes = STOPPING.replace("</flow>", '<param key="busband.load" value="55"/></flow>')
    stop = with_params(STOP, dwell=33, dwell_sd=7.5, berths=3)
    read = read_scenario(write(tmp_path, routes, stop + program(*PLAIN, signal="B", more=lock), net)).network
    (call,) = read.lines[0].legs[1].calls
    assert (call.dwell, call.dwell_sd, read.stops["market"].berths, read.lines[0].load) == (33, 7.5, 3, 55)
    assert all("busband.lock" in signal.locked for signal in read.signals.values())


@pytest.mark.parametrize(
    ("key", "hint"),
    [
        ("busband.dwell_sd", "the nearest is 'busband.dwell-sd'"),
        ("Busband.Berth", "the nearest is 'busband.berths'"),
        ("busbnad.dwell", "the nearest is 'busband.dwell'"),
        ("busband.load", "no effect on a busStop"),
    ],
)
def test_a_misspelt_or_misplaced_parameter_gets_a_warning(tmp_path: Path, key: str, hint: str):
    stop = with_params(STOP, key=9).replace("busband.key", key)
    with pytest.warns(BusbandWarning, match=f"town.add.xml:2: .*{hint}"):
        read = read_scenario(write(tmp_path, STOPPING, stop)).network
    assert read.lines[0].legs[1].calls[0].dwell == 20


@pytest.mark.parametrize("params", [{"dwell": "long"}, {"dwell_sd": -1}, {"berths": 1.5}])
def test_a_parameter_out_of_range_is_refused(tmp_path: Path, params: dict[str, object]):
    with pytest.raises(InputError, match=r"town.add.xml:2: busband"):
        read_scenario(write(tmp_path, STOPPING, with_params(STOP, **params)))


def new_timings(scenario: Scenario) -> Plan:
    first, second = scenario.network.signals.values()
    longer = first.with_durations([first.durations[0] + 9, *first.durations[1:]])
    return plan_of(scenario.network, replace(longer, offset=41), replace(second, offset=17))


def runs_the_plan(plan: Plan, *arguments: object) -> bool:
    return not any(disagreements(plan.signals[name], states) for name, states in lights(*arguments).items())


def with_second_program(name: str) -> str:
    return network().replace("</tlLogic>", "</tlLogic>" + program(*PLAIN, programID=name), 1)


PLACES = {
    "in the network": {},
    "second in the network": {"net": with_second_program("peak")},
    "second, and first by name": {"net": with_second_program("+")},
    "in an additional file": {"additional": program(*PLAIN)},
    "shifted by an additional file": {"additional": '<tlLogic id="B" programID="0" offset="5"/>'},
    "scheduled": {"additional": SCHEDULED.format(switch=100), "begin": 200},
}


@pytest.mark.parametrize("files", PLACES.values(), ids=PLACES)
def test_the_written_files_run_the_plan_also_after_netconvert(tmp_path: Path, files: dict[str, object]):
    scenario = read_scenario(write(tmp_path / "my town", **files))
    plan = new_timings(scenario)
    write_plan(plan, tmp_path / "plan.add.xml")
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        write_network(scenario, plan, tmp_path / "planned.net.xml")
    assert ["override the plan" in str(warning.message) for warning in caught] == [True] * ("additional" in files)
    run("netconvert", "-s", tmp_path / "planned.net.xml", "-o", tmp_path / "saved.net.xml")
    assert runs_the_plan(plan, "-n", tmp_path / "planned.net.xml")
    assert runs_the_plan(plan, "-n", tmp_path / "saved.net.xml")
    for net_file in (None, tmp_path / "saved.net.xml"):
        write_config(scenario, plan, tmp_path / "run.sumocfg", tmp_path / "plan.add.xml", net_file)
        assert runs_the_plan(plan, "-c", tmp_path / "run.sumocfg")


def test_a_coordinated_program_survives_netconvert(tmp_path: Path):
    scenario = read_scenario(write(tmp_path, additional=program(*PLAIN)))
    signal = scenario.network.signals["B"]
    green = replace(signal.phases[0], min_duration=5, max_duration=70, earliest_end=42, latest_end=42.01)
    held = replace(signal, phases=(green, *signal.phases[1:]), offset=17, control="coordinated")
    plan = plan_of(scenario.network, held)
    write_network(scenario, plan, tmp_path / "planned.net.xml")
    run("netconvert", "-s", tmp_path / "planned.net.xml", "-o", tmp_path / "saved.net.xml")
    assert read_scenario(scenario.config, net_file=tmp_path / "saved.net.xml").network.signals == plan.signals
    assert lights("-n", tmp_path / "saved.net.xml") == lights("-n", tmp_path / "planned.net.xml")


def test_nothing_but_the_programs_changes_in_the_network(tmp_path: Path):
    scenario = read_scenario(write(tmp_path, net=network("--sidewalks.guess", "--crossings.guess")))
    write_network(scenario, new_timings(scenario), tmp_path / "planned.net.xml.gz")
    before, after = (etree.parse(path, etree.XMLParser()).getroot() for path in (scenario.net_file, unpacked(tmp_path)))
    assert [logic.get("programID") for logic in after.iter("tlLogic")] == ["0", "0"]
    for root in (before, after):
        etree.strip_elements(root, "tlLogic", with_tail=False)
    assert etree.tostring(after) == etree.tostring(before)


def unpacked(folder: Path) -> Path:
    (folder / "planned.net.xml").write_bytes(gzip.decompress((folder / "planned.net.xml.gz").read_bytes()))
    return folder / "planned.net.xml"


def test_a_configuration_keeps_the_scenarios_options_and_paths(tmp_path: Path):
    scenario = read_scenario(write(tmp_path / "town", tripinfo="trips.xml", time_to_teleport=77), end=300)
    plan = new_timings(scenario)
    write_plan(plan, tmp_path / "plan.add.xml")
    write_config(scenario, plan, tmp_path / "run.sumocfg", tmp_path / "plan.add.xml")
    run("sumo", "-c", tmp_path / "run.sumocfg")
    again = read_scenario(tmp_path / "run.sumocfg")
    assert (again.options["time-to-teleport"], again.end, again.network.signals) == ("77", 300, plan.signals)
    assert "east.0" in (tmp_path / "town" / "trips.xml").read_text()
