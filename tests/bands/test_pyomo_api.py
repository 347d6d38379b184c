"""A researcher's own constraints and objectives."""

import re
from pathlib import Path

import pyomo.environ as pyo
import pytest
from pytest import approx

from sumo_busband import BandProgramme, InputError, optimize
from sumo_busband.bands.problem import TOLERANCE
from sumo_busband.builder.corridor_file import read_corridor
from sumo_busband.signals import Phase
from tests.bands.streets import changed, corridor, random_corridor

CHECKOUT = Path(__file__).parents[2]


def quarter_cycle(model="m2", **more):
    """The two directions' widths add up to 40 s, whatever the offsets."""
    return BandProgramme(corridor(80, [40, 40], [20], **more), model)


def widths(plan):
    return [band.width for band in plan.bands]


@pytest.mark.slow
@pytest.mark.parametrize("model", ["m1", "m2", "maxband", "multiband"])
def test_the_unchanged_model_has_the_optimum_of_the_search(model):
    network = random_corridor(3, 4, 16)
    plan, searched = BandProgramme(network, model).solve(), optimize(network, model)
    assert (plan.status, plan.method, plan.found_by, plan.bound_by) == ("optimal", "milp", "milp", "milp")
    assert plan.objective == approx(searched.objective, abs=TOLERANCE)
    assert plan.objective <= plan.bound <= plan.objective + TOLERANCE
    for entry in (entry for band in plan.bands for entry in band.passages):
        opens = (entry.band_start - entry.green_start + 1e-4) % 16
        assert entry.queue_clearance <= opens <= entry.green_length - entry.band_width + 2e-4


@pytest.mark.parametrize("solver", ["highs", "scip_direct"])
def test_a_constraint_on_a_width_shows_in_the_plan(solver):
    bands = quarter_cycle(buses=(30, 10))
    assert widths(bands.solve(solver)) == approx([38, 2])
    bands.pyomo.fair = pyo.Constraint(expr=bands.pyomo.bandwidth["west", "S0"] >= 15)
    plan = bands.solve(solver)
    assert widths(plan) == approx([25, 15]) and plan.objective == approx(0.75 * 25 + 0.25 * 15)


def test_a_band_stays_as_narrow_as_it_was_asked_to_be():
    bands = quarter_cycle("m1")
    bands.pyomo.narrow = pyo.Constraint(expr=bands.pyomo.bandwidth["east", "S0"] <= 12)
    assert widths(bands.solve()) == approx([12, 12])


def test_offsets_can_be_fixed_or_tied():
    bands = quarter_cycle()
    bands.pyomo.kept_offset.deactivate()
    bands.pyomo.offset["S0"].fix(70)
    bands.pyomo.tied = pyo.Constraint(expr=bands.pyomo.offset["S1"] == bands.pyomo.offset["S0"] - 65)
    plan = bands.solve()
    assert [signal.offset for signal in plan.signals.values()] == [70, 5]
    assert widths(plan) == approx([35, 5])


def test_bands_break_for_a_constraint_only_when_they_may():
    bands = quarter_cycle("m1")
    bands.pyomo.wide = pyo.Constraint(expr=bands.pyomo.bandwidth["east", "S0"] >= 30)
    with pytest.raises(InputError, match=r"no plan meets .* deactivate fewest_breaks"):
        bands.solve()
    bands.pyomo.fewest_breaks.deactivate()
    plan = bands.solve()
    assert widths(plan) == approx([40, 40]) and sum(band.breaks for band in plan.bands) == 1


def test_an_objective_of_ones_own_is_followed_and_gives_no_bound():
    bands = quarter_cycle(buses=(30, 10))
    bands.pyomo.own = pyo.Objective(expr=bands.pyomo.bandwidth["east", "S1"] - bands.pyomo.bandwidth["west", "S1"])
    with pytest.raises(InputError, match="2 active objectives"):
        bands.solve()
    bands.pyomo.objective.deactivate()
    plan = bands.solve()
    assert (widths(plan), plan.bound) == (approx([2, 38]), None)


def test_what_cannot_be_solved_is_named():
    bands = quarter_cycle()
    bands.pyomo.area = pyo.Constraint(expr=bands.pyomo.bandwidth["east", "S0"] ** 2 >= 9)
    with pytest.raises(InputError, match="area is not linear"):
        bands.solve()
    with pytest.raises(KeyError, match="eats"):
        bands.pyomo.bandwidth["eats", "S0"]
    with pytest.raises(InputError, match="no option 'lok'; the nearest is 'lock'"):
        BandProgramme(corridor(80, [40, 40], [20]), lok=["S0"])
    with pytest.raises(InputError, match="no line passes two signals"):
        BandProgramme(corridor(80, [40], []))


@pytest.mark.slow
def test_the_example_of_the_docs_runs(tmp_path, monkeypatch):
    page = (CHECKOUT / "docs" / "models.md").read_text(encoding="utf-8")
    (tmp_path / "high-street.toml").write_text(
        "duration = 600\ncars = 200\n[[signal]]\nposition = 300\n[[signal]]\nposition = 600\n[[stop]]\nposition = 450"
    )
    read_corridor(tmp_path / "high-street.toml").arterial.write(tmp_path / "high-street")
    monkeypatch.chdir(tmp_path)
    exec(re.search(r"```python\n(.*?)```", page, re.DOTALL)[1], names := {})
    outbound, inbound = (next(b for b in names["plan"].bands if b.line.id == way) for way in ("outbound", "inbound"))
    assert outbound.passages[0].band_width == approx(inbound.passages[-1].band_width + 10)
    assert "<tlLogic" in (tmp_path / "plan.add.xml").read_text() and (tmp_path / "plan.html").stat().st_size
    assert [row.measures["buses"] > 0 for row in names["evaluation"].rows] == [True, True]


@pytest.mark.slow
def test_the_docs_name_every_family_of_the_model():
    page = (CHECKOUT / "docs" / "models.md").read_text(encoding="utf-8")
    twice_green = (Phase(6, "Gr"), Phase(3, "rG"), Phase(12, "Gr"), Phase(3, "rG"))
    networks = random_corridor(1, 5), changed(random_corridor(1), "S1", phases=twice_green)
    models = (BandProgramme(network, model).pyomo for network in networks for model in ("m1", "m2"))
    families = {each.name for model in models for each in model.component_objects((pyo.Var, pyo.Constraint))}
    assert len(families) > 30
    assert {name for name in families if f"`{name}`" not in page and f"`{name.split('_')[0]}_*`" not in page} == set()
