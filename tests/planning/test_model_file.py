"""Exported models, read and solved by HiGHS alone."""

import shutil
import subprocess
from dataclasses import replace
from pathlib import Path

import highspy
import pytest
from pytest import approx

from sumo_busband import InputError, optimize
from sumo_busband.bands.problem import TOLERANCE
from sumo_busband.options import Options
from sumo_busband.planning.model_file import check_model_path, model_file
from sumo_busband.signals import Phase
from tests.bands.streets import changed, corridor, random_corridor, with_line


def exported(network, model, path):
    plan = optimize(network, model)
    path.write_bytes(model_file(plan, Options(model=model), path))
    highs = highspy.Highs()
    highs.silent()
    assert highs.readModel(str(path)) == highspy.HighsStatus.kOk
    return plan, highs


def optimum(highs):
    highs.run()
    assert highs.getModelStatus() == highspy.HighsModelStatus.kOptimal
    return highs.getObjectiveValue()


@pytest.mark.slow
@pytest.mark.parametrize("suffix", ["lp", "mps"])
@pytest.mark.parametrize("model", ["m1", "m2", "maxband", "multiband"])
def test_highs_alone_reaches_the_plans_objective(model, suffix, tmp_path):
    plan, highs = exported(random_corridor(3, 4, 16), model, tmp_path / f"model.{suffix}")
    assert plan.objective > 2
    assert optimum(highs) == approx(plan.objective, abs=TOLERANCE)


def test_a_constraint_holds_the_breaks_to_their_least_number(tmp_path):
    """Greens of 10 s a quarter cycle apart carry one direction only. M-1 keeps 10 s each way, and M-2 half of one."""
    for model, worth in (("m1", 20), ("m2", 5)):
        _, highs = exported(corridor(80, [10, 10], [20]), model, tmp_path / "model.lp")
        assert optimum(highs) == approx(worth)
        lp = highs.getLp()
        assert lp.row_upper_[lp.row_names_.index("c_u_fewest_breaks(S0)_")] == 1


def test_one_file_holds_parts_on_different_cycles(tmp_path):
    """Each part has one link of the line's two that count: 40 s and 30 s in both directions."""
    network = corridor(80, [40, 40, 40, 40], [40, 25, 30])
    for name in ("S2", "S3"):
        network = changed(network, name, phases=(Phase(30, "Gr", 30, 30), Phase(30, "rG", 30, 30)))
    for name in ("S0", "S1"):
        network = changed(network, name, phases=(Phase(40, "Gr", 40, 40), Phase(40, "rG", 40, 40)))
    plan, highs = exported(network, "m2", tmp_path / "model.mps")
    assert optimum(highs) == approx(35) == plan.objective


def test_rows_and_columns_are_named_after_their_family_line_and_signal(tmp_path):
    network = with_line(random_corridor(1), "loop", ["east0", "east1", "west0"], [9, 14], 10)
    lp = exported(network, "m2", tmp_path / "model.lp")[1].getLp()
    assert {"offset(S1)", "bandwidth(east,S2)", "centre(loop,S0#2)"} <= set(lp.col_names_)
    assert {"c_e_progression(west,S1)_", "c_u_before_yellow(east,S0)_"} <= set(lp.row_names_)


def awkward_ids():
    network = corridor(80, [40, 40], [20])
    east, west = network.lines
    return replace(
        network,
        lines=(replace(east, id="7 Mühle: <a+b>\n" + "x" * 300), replace(west, id="7 Mühle; (a-b)\\" + "x" * 300)),
    )


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_ids_that_the_formats_forbid_stay_apart(suffix, tmp_path):
    _, highs = exported(awkward_ids(), "m1", tmp_path / f"model.{suffix}")
    assert optimum(highs) == approx(40)
    assert sum(name.startswith("bandwidth(7_Muhle_") for name in highs.getLp().col_names_) == 4


@pytest.mark.skipif(not shutil.which("glpsol"), reason="pip does not install glpsol")
def test_glpk_reads_the_file_too(tmp_path):
    exported(awkward_ids(), "m1", tmp_path / "model.lp")
    subprocess.run(["glpsol", "--lp", "model.lp", "-o", "out.txt"], cwd=tmp_path, check=True, capture_output=True)
    assert "objective = 40 (MAXimum)" in (tmp_path / "out.txt").read_text()


def test_the_default_model_exports_the_m2_that_it_starts_from(tmp_path):
    assert optimum(exported(corridor(80, [40, 40], [40]), "auto", tmp_path / "model.lp")[1]) == approx(40)


@pytest.mark.parametrize("suffix", ["lp", "mps"])
def test_a_lone_signal_gives_a_model_that_is_worth_nothing(suffix, tmp_path):
    assert optimum(exported(corridor(80, [40], []), "m1", tmp_path / f"model.{suffix}")[1]) == 0


def test_the_suffix_chooses_the_format():
    assert [check_model_path(Path(name)) for name in ("a.LP", "a.b.mps", "a.mps.gz")] == ["lp", "mps", "mps"]
    with pytest.raises(InputError, match=r"model\.nl: .* end the name in \.lp or \.mps"):
        check_model_path(Path("model.nl"))
