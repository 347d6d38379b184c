"""A corridor file, a plan with periods and a plan with rules, as release 271bd69 took and wrote them, still open whole.

The samples were made in their folder by:

    sumo-busband corridor corridor.toml -o street
    sumo-busband street/corridor.sumocfg --retime --periods 0,600,1200 -o periods.add.xml --json periods.json
    sumo-busband street/corridor.sumocfg --priority -o rules.add.xml --json rules.json
"""

import json
from dataclasses import asdict
from pathlib import Path

import pytest

from sumo_busband import read_scenario, validate
from sumo_busband.scenario.plan_reader import apply_plan
from tests.released.support import keys

pytestmark = pytest.mark.slow

SAMPLES = Path(__file__).parent / "271bd69"
STREET = SAMPLES / "street" / "corridor.sumocfg"


@pytest.fixture(scope="module")
def street():
    return read_scenario(STREET)


def stored(name):
    return json.loads((SAMPLES / name).read_bytes())


def assert_timings_are(signals, entries):
    assert list(signals) == [entry["id"] for entry in entries] == ["Market", "Mill"]
    for entry in entries:
        signal = signals[entry["id"]]
        assert (signal.offset, signal.control, signal.locked) == (entry["offset"], entry["control"], None)
        shown = [(phase.duration, phase.state) for phase in signal.phases]
        assert shown == [(phase["duration"], phase["state"]) for phase in entry["phases"]]


def test_a_corridor_file_builds_the_same_street(busband, street):
    assert busband("corridor", SAMPLES / "corridor.toml", "-o", "street").status == 0
    built = read_scenario("street/corridor.sumocfg").network
    for part in ("signals", "movements", "edges", "stops", "lines", "car_flow", "begin", "end"):
        assert getattr(built, part) == getattr(street.network, part), part


def test_each_period_is_read_back_with_the_timings_of_its_json(street):
    """The second plan runs from 885 s, once the transition to it is over."""
    first, second = stored("periods.json")["periods"]
    for period, times in ((first, (0, 600)), (second, (900, 1200))):
        signals = apply_plan(street.between(*times), [SAMPLES / "periods.add.xml"]).signals
        assert_timings_are(signals, period["signals"])


def test_rules_are_read_back_with_every_detector_and_limit_of_their_json(street):
    entries = stored("rules.json")["signals"]
    signals = apply_plan(street, [SAMPLES / "rules.add.xml"]).signals
    assert_timings_are(signals, entries)
    for entry in entries:
        read = json.loads(json.dumps(asdict(signals[entry["id"]].rules)))
        written = entry["rules"]
        for detector, as_written in zip(read.pop("detectors"), written.pop("detectors"), strict=True):
            spans = [list(span.values()) for span in as_written["spans"]]
            assert detector.items() >= (as_written | {"spans": spans}).items()
        assert read.items() >= written.items()


def test_both_plans_run_and_the_rules_give_buses_priority(street):
    plans = [SAMPLES / "periods.add.xml", SAMPLES / "rules.add.xml"]
    evaluation = validate(street, plans, periods=[0, 600, 1200], seeds=[1], jobs=1)
    _, by_period, with_rules = evaluation.rows
    assert len(evaluation.periods) == 2
    assert by_period.measures["buses"] == with_rules.measures["buses"] == 16  # 24 an hour each way, for 20 minutes
    assert with_rules.measures["green_extensions"] + with_rules.measures["early_greens"] > 0


@pytest.mark.parametrize(
    ("name", "options"), [("periods.json", ["--retime", "--periods", "0,600,1200"]), ("rules.json", ["--priority"])]
)
def test_the_same_command_still_writes_every_key(busband, name, options):
    assert busband(STREET, *options, "--jobs", 1, "--json", name).status == 0
    written = json.loads(Path(name).read_bytes())
    assert (written["format"], keys(stored(name)) - keys(written)) == (1, set())
