"""What the planning command says is true, and it says what the user has to know."""

import json
import re
from pathlib import Path

import pytest

from sumo_busband.cli import console
from tests.faults.support import MAIN, SIDE, crossroads, flow, town, traffic
from tests.town import BUS, EAST, WEST, program

pytestmark = pytest.mark.slow

ACTUATED = "".join(crossroads(name, *['42 minDur="5" maxDur="50"'] * 2, type="actuated") for name in "AB")


def test_the_prediction_is_in_seconds_a_trip_and_never_in_per_cent(busband, tmp_path):
    out = busband(town(tmp_path), "--no-confirm", "--json", "plan.json").out
    results = json.loads(Path("plan.json").read_bytes())
    saved = results["existing"]["predicted"]["bus_delay"] - results["predicted"]["bus_delay"]
    assert re.search(rf"saved per trip.*\na bus +{saved:.1f} s", out)
    assert "%" not in out.partition("\nline ")[0]


def test_a_band_model_that_is_predicted_to_do_harm_warns_and_names_the_default(busband, tmp_path):
    """In light traffic, actuated signals that run free beat any 90 s cycle."""
    out = busband(town(tmp_path, ACTUATED), "--no-confirm", "--model", "m2").out
    assert re.search(r"Warnings:\n  M-2 .* predicted to raise .*person delay .* default model, auto", out)
    assert "predicted to raise" not in busband(town(tmp_path), "--no-confirm", "--model", "m2").out


def test_one_seed_gives_no_verdict_and_shares_change_by_points(busband, tmp_path):
    out = busband(town(tmp_path), "--no-confirm", "--model", "m1", "--validate", "--seeds", 1, "--jobs", 1).out
    assert not re.search(r"(?m)(better|worse|no clear difference) *$", out)
    assert "One seed gives no confidence interval and no verdict" in out
    assert re.search(r"buses with no stop at a signal .*% .*% +[+-][\d.]+ points *\n", out)


def test_the_headings_cycle_is_one_that_the_planned_signals_run(busband, tmp_path):
    out = busband(town(tmp_path, crossroads("B", "62", "52")), "--lock", "B", "--cycle", 60, "--model", "m1").out
    assert "cycle 60 s." in out.splitlines()[0]


def test_nothing_changes_comes_with_its_reason_and_an_option_that_does_help(busband, tmp_path):
    """Only B has traffic, so offsets mean nothing, and its side street has a green that nobody uses."""
    buses = BUS + flow("east", "A_B B_E", 'type="bus" probability="0.01"') + flow("cars", "A_B B_E", 'period="9"')
    config = town(tmp_path, routes=buses)
    assert re.search(r"Nothing changes: no other timings .* With --retime", busband(config, "--no-confirm").out)
    assert "New timings" in busband(config, "--no-confirm", "--retime").out


def test_a_retiming_that_can_move_no_green_says_why(busband, tmp_path):
    seconds = [f"1 {MAIN}"] * 30 + ["3 rrryyyrrryyy"] + [f"1 {SIDE}"] * 24 + ["3 yyyrrryyyrrr"]
    out = busband(town(tmp_path, program(*seconds) + program(*seconds, signal="B")), "--retime").out
    assert re.search(r"--retime can move no green at 2 signals .* Join phases", out)


def test_a_line_that_never_gets_green_is_named_and_adds_no_delay(busband, tmp_path):
    closed = program("42 rrrGGgrrrrrr", "3 rrryyyrrrrrr", f"42 {SIDE}", "3 yyyrrryyyrrr", signal="B")
    routes = BUS + flow("east", EAST, 'type="bus" period="200"') + flow("west", WEST, 'type="bus" period="200"')
    out = busband(town(tmp_path, closed, routes), "--no-confirm", "--json", "plan.json").out
    assert "Line 'east' never gets green at signal 'B'" in out
    assert json.loads(Path("plan.json").read_bytes())["predicted"]["bus_delay"] < 2 * 48


def test_a_merged_line_keeps_its_id_and_is_shown_by_all_its_members(busband, tmp_path):
    routes = BUS + "".join(flow(name, EAST, 'type="bus" period="200"') for name in ("airport", "zoo"))
    out = busband(town(tmp_path, routes=routes), "--model", "m1", "--json", "plan.json").out
    (line,) = json.loads(Path("plan.json").read_bytes())["lines"]
    assert (line["id"], line["name"]) == ("airport", "airport + zoo")
    assert "airport + zoo" in out


def test_a_long_stage_writes_signs_of_life_into_a_log(busband, tmp_path, monkeypatch):
    monkeypatch.setattr(console, "SILENCE", 0.001)
    assert re.search(
        r"Reading the scenario: \d+ s so far", busband(town(tmp_path), "--no-confirm", "--model", "m1").err
    )


@pytest.mark.parametrize(
    ("additional", "options", "message"),
    [
        (program(*["1 G"] * 5000), [], r"add.xml:2: tlLogic 'A' has 5,000 phases, and the limit is 1,000"),
        ("<a>" * 300 + "</a>" * 300, [], r"add.xml:2: .* deeper than the limit of 256 levels"),
        (f'<poi id="{"x" * 11_000_000}"/>', [], r"add.xml:\d: .* larger than the limit of 10 MB"),
        (f"<{'x' * 60_000}/>", [], r"add.xml:2: .* longer than the limit of 50,000 characters"),
        ("", ["--validate", "--seeds", "1-2000000000"], r"too many seeds: the limit is 10,000"),
        ("", ["--cycle", "10:601"], r"must be from 10 to 600 s"),
    ],
    ids=["phases", "depth", "size", "name", "seeds", "cycle"],
)
def test_input_beyond_a_limit_is_refused_in_our_own_words_and_the_manual_lists_that_limit(
    busband, tmp_path, additional, options, message
):
    status, _, err = busband(town(tmp_path, additional), "--no-confirm", *options)
    assert (status, err.count("\n"), "XML_PARSE" in err) == (2, 1, False)
    assert re.search(message, err)
    assert re.findall(r"\d[\d,]*\d", message)[-1] in (Path(__file__).parents[2] / "docs" / "limits.md").read_text()


def test_the_widest_range_of_cycles_gets_an_answer_without_a_time_limit(busband, tmp_path):
    busband(town(tmp_path, routes=traffic()), "--model", "m2", "--cycle", "10:600", "--json", "plan.json")
    results = json.loads(Path("plan.json").read_bytes())
    assert (results["cut_short"], results["lines"][0]["breaks"]) == (None, 0)
