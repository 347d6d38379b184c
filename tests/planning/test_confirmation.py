"""The default plan meets the existing timings in real SUMO."""

import json
from dataclasses import replace
from pathlib import Path

import pytest

from sumo_busband import make_plan, optimize, read_scenario
from sumo_busband.errors import InputError
from sumo_busband.planning.steps.countdown import Countdown
from tests.faults.test_choices import CtrlC
from tests.simulation.support import plain_measures, plain_trips
from tools.scenarios import Corridor, Junction, Stop

RED_WAVE = Corridor(60, [Junction(green=25)] * 2, [400], cars=200, buses=60, end=400)
"""Two signals half a cycle apart that turn green together, so that everybody meets red."""


@pytest.fixture(scope="module")
def red_wave(tmp_path_factory):
    return read_scenario(RED_WAVE.write(tmp_path_factory.mktemp("red-wave")))


@pytest.mark.slow
def test_the_summary_leads_with_the_delays_that_plain_sumo_gives_on_the_same_seeds(busband, red_wave):
    out = busband(red_wave.config, "--json", "plan.json").out
    results = json.loads(Path("plan.json").read_bytes())
    (decision,) = results["decisions"]
    assert (results["confirmed"], decision["stage"], decision["runs"]) == (True, "confirmation", 4)

    seeds = [run["seed"] for run in decision["candidates"][0]["runs"]]
    loaded = "-a", f"{red_wave.additional_files[0]},{Path('busband.add.xml').resolve()}"
    before, after = (
        sum(plain_measures(plain_trips(red_wave.config, seed, 900, *options))["bus_delay"] for seed in seeds) / 2
        for options in ((), loaded)
    )
    assert out.startswith(f"Confirmed in traffic, on 2 seeds: bus delay from {before:.1f} to {after:.1f} s")


@pytest.mark.slow
def test_a_plan_that_the_model_was_misled_into_is_not_written(tmp_path):
    """Buses ride a green wave, and do not dwell. The model is told that they dwell for half a cycle."""
    junctions = [Junction(green=25), Junction(green=25, offset=30)]
    street = replace(RED_WAVE, junctions=junctions, spacings=[300], stops={0: Stop(dwell=1)}, cars=0)
    scenario = read_scenario(street.write(tmp_path))
    misled = replace(scenario, network=with_dwell(scenario.network, 31))
    assert optimize(misled.network).changed
    plan = make_plan(misled)
    assert (plan.changed, plan.confirmed) == ((), True)
    assert plan.summary().startswith("The existing timings are kept. In traffic")


@pytest.mark.slow
def test_a_minimum_green_that_does_harm_is_written_with_a_warning_and_is_not_confirmed(tmp_path):
    """Light traffic needs greens of a few seconds, and must now wait through one of 45 s."""
    junction = Junction(green=25, side_cars=(300, 300))
    street = Corridor(60, [junction], [], cars=300, buses=120, regular=False, end=400, actuated=True)
    plan = make_plan(read_scenario(street.write(tmp_path)), min_green=45)
    assert (len(plan.changed), plan.confirmed) == (1, False)
    assert "options-cost-delay" in [finding.code for finding in plan.findings]


@pytest.mark.slow
def test_where_sumo_cannot_run_the_traffic_the_plan_is_written_with_a_warning(tmp_path):
    config = RED_WAVE.write(tmp_path)
    cars = config.with_name("cars.rou.xml")
    too_fast = '<vehicle id="x" depart="390" departSpeed="200"><route edges="W_S1 S1_S2"/></vehicle></routes>'
    cars.write_text(cars.read_text().replace("</routes>", too_fast))
    plan = make_plan(read_scenario(config), max_car_loss=5)
    assert (bool(plan.changed), plan.confirmed) == (True, False)
    assert "traffic-fails" in [finding.code for finding in plan.findings]


@pytest.mark.slow
def test_where_no_signal_gets_priority_the_timings_have_the_whole_cap(tmp_path):
    """The cars ride a green wave, so that every gain for buses costs them something."""
    junctions = [Junction(green=40), Junction(green=40, offset=40)]
    scenario = read_scenario(Corridor(80, junctions, [500], {0: Stop(30, 3)}, cars=700, buses=40).write(tmp_path))
    options = {"max_car_loss": 40, "no_confirm": True}
    plan = make_plan(scenario, priority=True, max_extension=0, max_truncation=0, **options)
    assert plan.changed == make_plan(scenario, **options).changed != ()


def with_dwell(network, dwell):
    def on_leg(leg):
        return replace(leg, calls=tuple(replace(call, dwell=dwell) for call in leg.calls))

    return replace(network, lines=tuple(replace(line, legs=tuple(map(on_leg, line.legs))) for line in network.lines))


@pytest.mark.slow
@pytest.mark.parametrize("given", [{"no_confirm": True}, {"time_limit": 60}], ids=str)
def test_with_no_run_in_traffic_the_plan_has_its_rules_and_says_that_it_is_unconfirmed(red_wave, given):
    plan = make_plan(red_wave, retime=True, priority=True, **given)
    assert (plan.decisions, plan.checked, plan.confirmed) == ((), True, False)
    assert any(signal.priority for signal in plan.changed)
    assert plan.summary().startswith("Unconfirmed, because of --")


@pytest.mark.slow
def test_ctrl_c_writes_the_models_plan_as_unconfirmed(red_wave):
    plan = make_plan(red_wave, progress=CtrlC("Confirming"))
    assert (plan.cut_short, plan.checked, plan.confirmed) == ("interrupt", True, False)
    assert plan.changed == optimize(red_wave.network).changed != ()


@pytest.mark.slow
def test_a_band_model_stays_as_published(red_wave):
    plan = make_plan(red_wave, model="m1")
    assert (plan.decisions, plan.confirmed, plan.signals) == ((), False, optimize(red_wave.network, "m1").signals)


@pytest.mark.slow
def test_options_that_contradict_each_other_are_refused(red_wave):
    with pytest.raises(InputError, match="--no-confirm rules out"):
        make_plan(red_wave, refine=60, no_confirm=True)
    with pytest.raises(InputError, match="--max-car-loss needs the model 'auto'"):
        make_plan(red_wave, model="m2", max_car_loss=2)


def test_a_long_confirmation_says_how_long_it_will_take_and_how_to_skip_it():
    """Four runs of 90 s on two workers take 3 minutes. Where they took 4, the 36 that may follow take 36."""
    told, now = [], [0.0]
    countdown = Countdown(lambda *each: told.append(each), seconds_a_run=90, workers=2, clock=lambda: now[0])
    for runs in (10, 11, 12, 13, 14, 14):
        now[0] = 60.0 * (runs - 10)
        countdown.tell(runs)
    (first, *_), (last, *counted) = told[0], told[-1]
    assert "about 3 min" in first and "--no-confirm" in first
    assert ("at most 36 min" in last, counted) == (True, [0, 36])
