"""Measures are declared once, and every output reads that declaration."""

import csv
from pathlib import Path

from sumo_busband import measures

RELEASED_VALIDATION = Path(__file__).parent / "released" / "f43947e" / "validation.csv"


def test_the_released_columns_with_a_verdict_are_those_of_the_measures_that_are_judged():
    with RELEASED_VALIDATION.open(newline="") as file:
        columns = next(csv.reader(file))
    judged = {column.removesuffix("_verdict") for column in columns if column.endswith("_verdict")}
    declared = [measures.MEASURES[column] for column in columns if column in measures.MEASURES]
    assert judged == {measure.key for measure in declared if measure.is_judged}
    assert "bus_delay" in judged


def test_a_share_is_shown_in_per_cent_and_its_change_in_points():
    assert measures.NO_HALT_SHARE.text(0.75) == "75.0%"
    assert measures.NO_HALT_SHARE.change_text(-0.125) == "-12.5"


def test_a_heading_gives_the_unit_or_what_is_counted():
    assert measures.BUS_DELAY.heading == "bus delay (s)"
    assert measures.BUS_DELAY.full_unit == "s per bus"
    assert measures.BUS_HALTS.heading == "stops in traffic per bus trip"
