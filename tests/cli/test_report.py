"""`report`, which draws timings that it did not make."""

import csv
import json
from pathlib import Path

import pytest

from tests import town

pytestmark = pytest.mark.slow

EDITED = town.program("50 rrrGGgrrrGGg", "4 rrryyyrrryyy", "22 GGgrrrGGgrrr", "4 yyyrrryyyrrr", signal="B", offset=29)


def test_an_edited_program_is_drawn_as_it_is(busband, tmp_path):
    config = town.write(tmp_path / "town")
    Path("edited.xml").write_text(f"<additional>{EDITED}</additional>")
    outputs = "--report", "r.html", "--json", "r.json", "--timing-sheet", "r.csv", "--plot", "r.svg"
    assert busband("report", config, "edited.xml", *outputs).status == 0
    results = json.loads(Path("r.json").read_text())
    assert [(s["id"], s["cycle"], s["offset"], s["changed"]) for s in results["signals"]] == [
        ("A", 90, 0, False),
        ("B", 80, 29, True),
    ]
    assert results["lines"][0]["passages"][1]["green_length"] == 50
    keys = {"signal", "edge", "flow", "capacity", "saturation", "delay", "level_of_service", "queue"}
    for approaches in (results["approaches"], results["existing"]["approaches"]):
        assert [(each["edge"], each["flow"], keys <= each.keys()) for each in approaches] == [
            ("W_A", 12, True),
            ("A_B", 12, True),
        ]
    assert "status" not in results
    sheet = csv.DictReader(Path("r.csv").read_text().splitlines())
    assert [float(row["planned_duration_s"]) for row in sheet if row["signal"] == "B"] == [50, 4, 22, 4]
    assert "cycles 80 and 90 s" in Path("r.svg").read_text()
    assert "1 of 2 signals retimed" in Path("r.html").read_text()


def test_a_scenario_without_buses_still_gets_its_sheets(busband, tmp_path):
    config = town.write(tmp_path / "town", f'<flow id="c" end="600" period="9"><route edges="{town.EAST}"/></flow>')
    assert busband("report", config, "--signals", "B", "--report", "r.html").status == 0
    page = Path("r.html").read_text()
    assert (page.count('<details class="sheet"'), "The scenario as it stands." in page) == (1, True)


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ([], "nothing to write"),
        (["a.xml", "b.xml", "--json", "r.json"], "one plan"),
        (["absent.xml", "--json", "r.json"], "absent.xml"),
        (["--json", "r.json", "--plot", "r.svg", "--plot-line", "eats"], "no line 'eats'"),
    ],
)
def test_bad_input_ends_with_status_2_and_no_file(busband, corridor_config, tmp_path, words, message):
    status, _, err = busband("report", corridor_config, *words)
    assert (status, message in err, list(tmp_path.iterdir())) == (2, True, [])
