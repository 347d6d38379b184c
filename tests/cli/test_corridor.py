"""From an arterial's numbers to a plan, on the command line."""

import json
import re
from pathlib import Path

from pytest import approx

PAGE = Path(__file__).parents[2] / "docs" / "corridor.md"
EXAMPLE = re.search(r"```toml\n(.*?)```", PAGE.read_text(encoding="utf-8"), re.DOTALL)[1]


def test_the_example_of_the_docs_is_built_and_planned(busband, tmp_path):
    (tmp_path / "high-street.toml").write_text(EXAMPLE)
    built = busband("corridor", "high-street.toml", "-o", "new/street")
    assert (built.status, built.err) == (0, "") and "Built 2 signals and 1 stop on 1,020 m" in built.out
    assert busband("new/street/corridor.sumocfg", "--model", "m1", "--json", "plan.json").status == 0
    plan = json.loads((tmp_path / "plan.json").read_bytes())
    greens = {line["id"]: [passage["green_length"] for passage in line["passages"]] for line in plan["lines"]}
    assert greens == {"outbound": approx([70, 60]), "inbound": approx([60, 70])}


def test_the_folder_is_named_after_the_file_and_the_defaults_are_told(busband, tmp_path):
    (tmp_path / "lane.toml").write_text("cars = 300\n[[signal]]\nposition = 300\ngreen = 30")
    said = busband("corridor", "lane.toml").out
    assert "assumed: speed = 50, lanes = 2, buses = 12, cycle = 90, side_cars = 150." in said
    first = {path.name: path.read_bytes() for path in (tmp_path / "lane").iterdir()}
    busband("corridor", "lane.toml")
    assert len(first) == 5 and first == {path.name: path.read_bytes() for path in (tmp_path / "lane").iterdir()}


def test_a_faulty_file_leaves_nothing_behind(busband, tmp_path):
    (tmp_path / "bad.toml").write_text(EXAMPLE + "[[stop]]\nposition = 405")
    failed = busband("corridor", "bad.toml", "-o", "out")
    assert failed.status == 2 and "bad.toml:25: stop 2: it overlaps" in failed.err
    assert not (tmp_path / "out").exists()


def test_no_output_replaces_the_input(busband, tmp_path):
    (tmp_path / "cars.rou.xml").write_text(EXAMPLE)
    assert "is also an input" in busband("corridor", "cars.rou.xml", "-o", ".").err
    assert "cannot be made a folder" in busband("corridor", "cars.rou.xml", "-o", "cars.rou.xml").err
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("cars.rou.xml", EXAMPLE)]
