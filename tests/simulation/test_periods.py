"""Validation by time of day, and of plans against each other, held against plain SUMO."""

import csv
import json
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx
from scipy.stats import ttest_rel

from sumo_busband import make_plan, read_scenario, write_plan
from sumo_busband.errors import InputError
from sumo_busband.output.report.page import plan_report
from sumo_busband.output.results import plan_json
from sumo_busband.planning.optimize import optimize
from sumo_busband.simulation.validate import validate
from tests.simulation.support import plain_measures, plain_trips
from tools.scenarios import random_corridor

pytestmark = pytest.mark.slow

SWITCHED = """<additional><tlLogic id="S2" type="static" programID="late" offset="41">{phases}</tlLogic>
<WAUT id="day" refTime="0" startProg="0"><wautSwitch time="300" to="late"/></WAUT>
<wautJunction wautID="day" junctionID="S2"/></additional>"""


def test_each_period_counts_the_vehicles_that_were_due_in_it(busband, own_config, corridor):
    phases = "".join(
        f'<phase duration="{p.duration}" state="{p.state}"/>' for p in corridor.network.signals["S2"].phases
    )
    (plan := own_config.with_name("plan.xml")).write_text(SWITCHED.format(phases=phases))
    outputs = "--json", "out.json", "--csv", "out.csv", "--report", "out.html"
    status, out, _ = busband(
        "validate", own_config, plan, "--periods", "0,0:05,600", "--seeds", 1, "--jobs", 1, *outputs
    )
    assert status == 0
    results = json.loads(Path("out.json").read_text())
    trips = plain_trips(own_config, 1, 2400, "-a", f"{own_config.with_name('stops.add.xml')},{plan}")
    assert [(period["begin"], period["end"]) for period in results["periods"]] == [(0, 300), (300, 600)]
    for period in results["periods"]:
        due = [t for t in trips if period["begin"] <= float(t["depart"]) - float(t["departDelay"]) < period["end"]]
        expected = plain_measures(due)
        assert {name: period["rows"][1][name] for name in expected} == approx(expected, abs=0.01)
    flows = [
        {a["edge"]: a["flow"] for a in part["approaches"]}["W_S1.pocket"] for part in (results, *results["periods"])
    ]
    assert flows[0] == approx((flows[1] + flows[2]) / 2)
    table = csv.DictReader(Path("out.csv").read_text().splitlines())
    assert [row["period_begin"] for row in table] == ["", "", "0", "0", "300", "300"]
    assert "0:05\N{EN DASH}0:10" in out
    drawing = json.loads(Path("out.html").read_text().partition('id="drawing">')[2].partition("</script>")[0])
    retimed = [case["retimed"] for case in drawing["cases"]]
    assert retimed == [[], [], [], ["S2"]]


def test_a_period_outside_the_demand_is_refused(corridor):
    with pytest.raises(InputError, match=r"1:00.2:00 lies outside the scenario's demand"):
        validate(corridor, periods=[0, 3600, 7200])


def test_plans_are_compared_with_each_other_seed_by_seed(busband, corridor_config):
    for name, offset in (("a.xml", 10), ("b.xml", 55)):
        Path(name).write_text(f'<add><tlLogic id="S2" programID="0" offset="{offset}"/></add>')
    outputs = "--json", "out.json", "--report", "out.html"
    _, out, _ = busband("validate", corridor_config, "a.xml", "b.xml", "--seeds", "1-3", "--jobs", 1, *outputs)
    results = json.loads(Path("out.json").read_text())
    (comparison,) = results["comparisons"]
    first, second = ([run["car_delay"] for run in row["runs"]] for row in results["rows"][1:])
    assert (comparison["plan"], comparison["against"]) == ("b.xml", "a.xml")
    assert comparison["changes"]["car_delay"]["interval"] == approx(
        ttest_rel(second, first).confidence_interval(), abs=0.01
    )
    assert any(row.split()[:3] == ["a.xml", "b.xml", "change"] for row in out.splitlines())
    assert "b.xml against a.xml" in Path("out.html").read_text()


def test_a_plan_is_one_line_and_shows_its_summary_in_a_notebook(corridor):
    plan = optimize(corridor.network, "m1")
    assert repr(replace(plan, planned=plan.existing)) == "<Plan m1: 0 of 3 signals changed, cycle 90 s, optimal>"
    named = replace(plan.planned, bands=tuple(replace(b, line=replace(b.line, name="<i>")) for b in plan.bands))
    shown = replace(plan, planned=named)._repr_html_()
    assert "Model M-1: 3 signals" in shown and "&lt;i&gt;" in shown and "<i>" not in shown


def test_a_plan_with_periods_is_simulated_as_its_file_is(tmp_path):
    config = random_corridor(tmp_path, 2, cycle=60, cars=200, buses=12, regular=True, end=1200)
    scenario = read_scenario(config)
    plan = make_plan(scenario, model="m1", periods=(0, 600, 1200))
    write_plan(plan, tmp_path / "day.add.xml")
    evaluation = validate(scenario, [plan], seeds=[1], jobs=1)
    trips = plain_trips(config, 1, 3000, "-a", f"{tmp_path / 'stops.add.xml'},{tmp_path / 'day.add.xml'}")
    assert evaluation.rows[1].measures["person_delay"] == approx(plain_measures(trips)["person_delay"])
    assert [period.evaluation.rows[1].measures["buses"] for period in evaluation.periods] == [4, 4]
    assert [(each["begin"], each["end"]) for each in plan_json(plan)["periods"]] == [(0, 600), (600, 1200)]
    assert "All periods" in plan_report(plan, evaluation).decode()


def test_periods_may_be_a_numpy_array(corridor):
    evaluation = validate(corridor, periods=np.arange(0, 601, 300), seeds=[1], jobs=1)
    assert [(period.begin, period.end) for period in evaluation.periods] == [(0, 300), (300, 600)]
