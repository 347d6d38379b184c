"""The geometry of diagrams, against the street that can be drawn by hand."""

from dataclasses import replace

import pytest
from pytest import approx

from sumo_busband.output.report.axis import opposite_axis, own_axis
from sumo_busband.output.report.case import Case, cases_of
from sumo_busband.output.report.diagram import draw_up
from sumo_busband.output.report.polyline import between, halfway, simplify
from sumo_busband.plan import Band, BandPassage, Timings
from sumo_busband.signals import Phase
from tests.output.report import street
from tests.output.report.street import changed, line, network


def diagram_of(roads, name="east", model="m2", evaluation=None):
    case = cases_of(street.plan(roads, model), evaluation)[1]
    return draw_up(case, case.lines[name])


def with_band(*passages):
    """The east line under a band given as (start, width, break) at A, B and C."""
    roads = network(line("east", "ABC"))
    entries = [
        BandPassage(signal, 0, 40, 6, start, width, width, time, reason)
        for signal, time, (start, width, reason) in zip("ABC", (40, 40, None), passages, strict=True)
    ]
    case = Case("", Timings(roads, (Band(roads.lines[0], tuple(entries)),)))
    return draw_up(case, roads.lines[0]).directions[0].stop_lines


def test_lights_follow_the_phases_from_the_offset():
    second = diagram_of(network()).directions[0].stop_lines[1]
    assert second.position == 400
    assert second.spans[:3] == (("green", 40, 40), ("yellow", 0, 3), ("red", 3, 37))


def test_the_queue_clears_from_the_start_of_green():
    assert ("queue", 0, 6) in with_band((10, 20, None), (50, 20, None), (15, 10, None))[0].spans


def test_a_band_steps_by_the_dwell_at_a_stop_and_changes_its_width_there():
    (outline,) = with_band((10, 20, None), (50, 20, None), (15, 10, None))[1].outlines
    early = [(50, 400), (55, 500), (80, 500), (95, 800)]
    late = [(105, 800), (90, 500), (75, 500), (70, 400)]
    assert list(outline) == [approx(point) for point in early + late]


def test_a_broken_band_stops_short_of_the_next_signal_and_starts_anew_before_it():
    first, second, _ = with_band((10, 20, "cycles differ"), (0, 30, None), (40, 30, None))
    assert 0 < max(position for _, position in first.outlines[-1]) < 200
    assert 200 < min(position for _, position in second.outlines[0]) < 400


def test_a_band_of_no_width_is_not_drawn():
    assert with_band((10, 20, "saturated"), (0, 0, "saturated"), (40, 30, None))[1].outlines == ()


def test_a_car_band_drives_past_the_stop_that_is_still_marked():
    east = diagram_of(network(), model="maxband").directions[0]
    assert east.vehicles == "cars"
    assert [stop.position for stop in east.stops] == [500]
    assert all(position != 500 for each in east.stop_lines for outline in each.outlines for _, position in outline)


def test_the_opposite_line_runs_down_through_the_same_signals():
    west = diagram_of(network()).directions[1]
    assert [(each.signal, each.position) for each in west.stop_lines] == [("C", 800), ("B", 400), ("A", 0)]
    assert [stop.position for stop in west.stops] == [300]


def test_the_opposite_is_the_line_that_shares_most_signals_and_is_cut_to_them():
    others = [line("short", "CB", buses=60), line("long", "XDCYBZ"), line("alongside", "ABCD", way="east")]
    opposite = opposite_axis(own_axis(line("east", "ABCD")), others)
    assert opposite.line.id == "long"
    assert [opposite.position(opposite.stop_lines[index]) for index in opposite.drawn] == [1200, 800, 600, 400]


@pytest.mark.parametrize("other", [line("crossing", "XBY"), line("alongside", "ABC", way="east"), line("one", "B")])
def test_a_line_that_crosses_or_runs_alongside_is_no_opposite(other):
    assert opposite_axis(own_axis(line("east", "ABC")), [other]) is None


def test_a_loop_shows_a_signal_each_time_that_it_passes():
    (loop,) = diagram_of(network(line("east", "ABCA"))).directions
    assert [(each.signal, each.position) for each in loop.stop_lines] == [("A", 0), ("B", 400), ("C", 800), ("A", 1200)]


def test_a_line_with_one_signal_shows_the_road_on_both_sides():
    diagram = diagram_of(network(line("east", "A")))
    reach = [position for outline in diagram.directions[0].stop_lines[0].outlines for _, position in outline]
    assert (min(reach), max(reach)) == diagram.positions == (-120, 120)


def test_a_free_running_signal_has_no_greens_and_no_band():
    second = diagram_of(changed(network(), "B", control="actuated")).directions[0].stop_lines[1]
    assert [span.light for span in second.spans] == ["free"]
    assert second.outlines == ()


@pytest.mark.parametrize(("cycle", "period"), [(80, 80), (40, 80), (160, 160), (70, None)])
def test_the_picture_repeats_only_if_the_cycles_divide_the_longest(cycle, period):
    roads = changed(network(), "B", phases=(Phase(20, "Gr"), Phase(cycle - 20, "rG")))
    assert diagram_of(roads).period == period


def test_a_bus_moved_into_view_crosses_each_stop_line_at_the_same_second_of_the_cycle():
    diagram = diagram_of(network(), evaluation=street.evaluation(network()))
    for direction, crossings in zip(diagram.directions, ((0, 400), (800, 400)), strict=True):
        assert len(direction.traces) == 3
        for trace in direction.traces:
            rising = [(time, direction.sense * position) for time, position in trace.points]
            times = [between(rising, direction.sense * at, 1e9)[0][0] for at in crossings]
            assert [time % 80 for time in times] == approx([(790 + 20) % 80, (790 + 60) % 80])
            assert diagram.times[0] <= trace.points[0][0] < trace.points[-1][0] <= diagram.times[1]


def test_buses_keep_their_true_times_where_cycles_drift_apart():
    roads = changed(network(), "B", phases=(Phase(20, "Gr"), Phase(50, "rG")))
    diagram = diagram_of(roads, evaluation=street.evaluation(roads))
    first = diagram.directions[0].traces[0]
    assert first.points[0] == approx((790 + (200 - 48) / 10, -48))
    assert diagram.times[0] <= first.points[0][0] < diagram.times[1]


def test_a_line_without_a_band_still_has_its_lights():
    roads = network(line("east", "ABC"), replace(line("west", "CBA"), chosen=False))
    west = diagram_of(roads, "west").directions[0]
    assert all(each.spans and not each.outlines for each in west.stop_lines)


def test_thinning_keeps_the_corners_of_a_halt():
    points = [(time, min(time, 10) * 10 + max(time - 30, 0) * 10) for time in range(41)]
    assert simplify(points, 0.4) == [(0, 0), (10, 100), (30, 100), (40, 200)]


def test_halfway_is_measured_along_the_line():
    assert halfway([(0, 0), (10, 0), (10, 30)]) == (10, 10)
