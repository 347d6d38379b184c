"""Timing sheets as CSV."""

import csv
from dataclasses import replace

import pytest

from sumo_busband.output.report.case import Case, ReportPart
from sumo_busband.output.report.sheets import parts_csv, timing_csv
from sumo_busband.output.spreadsheet import csv_bytes
from sumo_busband.signals import Phase, Signal, changes
from tests.output.report import street
from tests.output.report.street import PHASES, changed, line, network


def read(content: bytes) -> list[dict[str, str]]:
    return list(csv.DictReader(content.decode().splitlines(keepends=True)))


def test_each_phase_has_a_row_with_the_old_and_the_new_timing():
    rows = [row for row in read(timing_csv(street.plan())) if row["signal"] == "B"]
    assert [float(row["planned_duration_s"]) for row in rows] == [40, 3, 34, 3]
    assert [row["existing_state"] for row in rows] == ["Gr", "yr", "rG", "ry"]
    assert {(float(row["existing_offset_s"]), float(row["planned_offset_s"])) for row in rows} == {(0, 40)}
    assert {float(row["planned_cycle_s"]) for row in rows} == {80}


def test_a_plan_with_fewer_phases_leaves_cells_empty():
    theirs = changed(network(), "A", phases=(Phase(30, "Gr"), Phase(30, "rG")))
    rows = read(parts_csv([ReportPart([Case("old", street.timings(network())), Case("new", street.timings(theirs))])]))
    assert [row["new_duration_s"] for row in rows[:4]] == ["30", "30", "", ""]


def test_names_stay_text_in_a_spreadsheet():
    names = ["=SUM(A1)", "+1", "-2", "@x", " =1", 'a,"b"\n<c>']
    rows = read(timing_csv(street.plan(network(line("east", names)))))
    assert [row["signal"] for row in rows[::4]] == ["'=SUM(A1)", "'+1", "'-2", "'@x", "' =1", 'a,"b"\n<c>']


def test_headings_are_guarded_too_and_negative_numbers_stay_numbers():
    assert csv_bytes([{"=plan": -2.5, "empty": None}]) == b"'=plan,empty\r\n-2.5,\r\n"


@pytest.mark.parametrize(
    ("fields", "expected"),
    [
        ({"offset": 80}, []),
        ({"offset": 5}, ["offset"]),
        ({"control": "coordinated"}, ["control"]),
        ({"offset": 5, "control": "actuated"}, ["control"]),
        ({"phases": (Phase(50, "Gr"), *PHASES[1:])}, ["cycle", "phase lengths"]),
    ],
)
def test_only_what_drivers_would_notice_counts_as_a_change(fields, expected):
    assert changes(Signal("A", PHASES), replace(Signal("A", PHASES), **fields)) == expected
