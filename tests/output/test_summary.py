"""The summary, the JSON and the public names."""

import json
import math
from dataclasses import replace

import pytest

import sumo_busband
from sumo_busband.network import Finding, Line, Network
from sumo_busband.output.results import json_bytes
from sumo_busband.output.summary import summarize
from sumo_busband.plan import Band, BandPassage, Plan, Prediction, Timings
from sumo_busband.signals import Phase, Signal


def timings(size, offset, widths, bus_delay):
    """`size` signals and as many lines, each with a band of these widths. Later lines are busier."""
    signals = {f"S{n}": Signal(f"S{n}", (Phase(40, "G"), Phase(50, "r")), offset) for n in range(size)}
    passages = tuple(BandPassage("S0", 0, 40, 0, 0, width, width, None) for width in widths)
    bands = tuple(Band(Line(f"L{n}", (n + 1) / 3600, (), ()), passages) for n in range(size))
    return Timings(Network(signals, {}, {}, ()), bands, Prediction(bus_delay, 50, 60, {}, {}, {}))


def plan_of(size):
    findings = tuple(Finding("changed", f"S{n}", f"signal 'S{n}' changes") for n in range(size))
    return Plan("m2", timings(size, 7, [30, 22.5], 60), timings(size, 0, [0, 0], 80), "feasible", 45, 50, 1, findings)


def test_the_summary_gives_bands_predicted_delay_and_gap():
    rows = [" ".join(row.split()) for row in plan_of(1).summary().splitlines()]
    assert "L0 1 2 none 22.5 to 30 s" in rows
    assert "a bus 20.0 s 80.0 s 60.0 s" in rows
    assert any(row.startswith("predicted delay at signals") for row in rows)
    assert any("not proven optimal" in row and "bound 50.00, gap 10.0%" in row for row in rows)


def test_the_summary_of_a_city_is_short_and_leads_with_the_busiest_line():
    plan = plan_of(400)
    short = plan.summary()
    assert len(short.splitlines()) < 35
    assert "offset at 400" in short
    assert "L399" in short
    assert "L0 " not in short
    assert "L0 " in summarize(plan, whole=True)


def test_the_summary_says_when_the_clock_ended_the_search():
    assert "cut short by the time limit" in replace(plan_of(1), cut_short="time limit").summary()


def test_json_has_no_number_that_a_strict_reader_refuses():
    assert json.loads(json_bytes({"a": (math.inf, math.nan, 0.1 + 0.2)})) == {"a": [None, None, 0.3]}


def test_every_public_name_loads():
    assert [getattr(sumo_busband, name).__name__ for name in sumo_busband.__all__] == sumo_busband.__all__
    with pytest.raises(AttributeError):
        _ = sumo_busband.optimise


def test_no_warning_is_folded_away_while_routine_notes_are():
    findings = tuple(Finding(kind, "", f"{kind} {n}.") for kind in ("warning", "note") for n in range(9))
    text = replace(plan_of(1), findings=findings).summary()
    assert all(f"warning {n}." in text for n in range(9))
    assert ("note 8." in text, text.count("more (-v")) == (False, 1)


def test_a_band_that_is_wider_because_it_broke_shows_its_break_first():
    plan = plan_of(1)
    (band,) = plan.bands
    broken = replace(band, passages=(replace(band.passages[0], break_reason="a red"), band.passages[1]))
    text = replace(plan, planned=replace(plan.planned, bands=(broken,))).summary()
    assert "1 break, 22.5 to 30 s between" in text
