"""The report in a real browser. The `show` fixture fails any test whose page logs an error or makes a request."""

import csv
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from pytest import approx

from sumo_busband.errors import InputError
from sumo_busband.network import Finding
from sumo_busband.output.report.page import plan_report, validation_report, write_report
from sumo_busband.output.results import json_bytes, plan_json
from sumo_busband.plan import Prediction
from sumo_busband.planning.optimize import optimize
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.signals import Phase
from sumo_busband.simulation.validate import validate
from tests.output.report import street
from tests.output.report.street import changed, line, network

pytestmark = pytest.mark.slow

MINUS = "\N{MINUS SIGN}"


def simulated(roads=None, buses=3, **fields) -> bytes:
    roads = roads or network()
    return plan_report(replace(street.plan(roads), **fields), street.evaluation(roads, buses))


def time_ticks(page) -> dict[float, float]:
    """Seconds by pixel, as a reader takes them from the labels of the axis."""
    ticks = page.eval_on_selector_all("#diagram .time", "all => all.map(t => [t.getAttribute('x'), t.textContent])")
    return {float(x): float(text.replace(",", "")) for x, text in ticks}


def band_edges(page, passage: int) -> list[tuple[float, float]]:
    """The times at which each drawn band leaves a stop line."""
    ticks = time_ticks(page)
    seconds = np.polynomial.Polynomial.fit(list(ticks), list(ticks.values()), 1)
    stop_line = float(page.locator("#diagram .own .target:has(+ .light)").nth(passage).get_attribute("y1")) - 4.5
    selector = f"#diagram .own [data-passage='{passage}'] polygon"
    outlines = page.eval_on_selector_all(selector, "all => all.map(p => [...p.points].map(({x, y}) => [x, y]))")
    crossings = [[x for x, y in outline if abs(y - stop_line) < 0.02] for outline in outlines]
    return [(seconds(min(xs)), seconds(max(xs))) for xs in crossings]


def choose(page, timings: str) -> None:
    page.locator(".switch").get_by_text(timings, exact=True).click()


@pytest.mark.parametrize("model", ["m1", "m2", "multiband"])
def test_drawn_band_edges_are_those_of_the_json(show, corridor_config, model):
    plan = optimize(read_scenario(corridor_config).network, model)
    results, page = json.loads(json_bytes(plan_json(plan))), show(plan_report(plan))
    for name, timings in (("Planned", results), ("Existing", results["existing"])):
        choose(page, name)
        for each in timings["lines"]:
            page.locator("#lines").get_by_text(each["id"], exact=True).click()
            for index, passage in enumerate(each["passages"]):
                edges = band_edges(page, index)
                assert len(edges) >= 3
                for start, end in edges:
                    assert (start - passage["band_start"] + 45) % 90 == approx(45, abs=0.05)
                    assert end - start == approx(passage["band_width"], abs=0.05)


def test_buses_simulated_in_sumo_stand_at_the_stops_that_are_drawn(show, corridor_config):
    scenario = read_scenario(corridor_config)
    plan = optimize(scenario.network, "m1")
    page = show(plan_report(plan, validate(scenario, [plan], seeds=[1], jobs=1)))
    assert "no confidence interval" in page.inner_text("#result")
    for direction in page.evaluate("drawing.cases[1].diagrams[0].directions"):
        assert direction["traces"] and direction["stops"]
        for trace in direction["traces"]:
            times, positions = np.transpose(trace["points"])
            for stop in direction["stops"]:
                near = abs(np.interp(np.arange(times[0], times[-1]), times, positions) - stop["position"]) < 20
                assert near.sum() >= 5


def test_the_first_screen_gives_each_change_with_its_interval_and_verdict(show):
    page = show(simulated())
    bus, car, person, _ = page.locator(".card").all_inner_texts()
    assert page.inner_text(".headline") == (
        "In simulation, bus delay falls by 20%, car delay rises by 5% and there is no clear change in person delay."
    )
    assert all(text in bus for text in ("simulated", "50 → 40", "Better", f"{MINUS}24.0% to {MINUS}16.0%"))
    assert "Worse" in car and "No clear difference" in person
    assert "1 of 3 signals retimed" in page.inner_text(".changes")
    assert page.locator("#result").bounding_box()["height"] < 500


def test_figures_that_were_not_simulated_are_marked_as_predicted(show):
    plan = street.plan()
    planned = replace(plan.planned, prediction=Prediction(10, 20, 30, {}, {}, {}))
    page = show(plan_report(replace(plan, planned=planned)))
    assert page.inner_text(".headline").startswith("Predicted for the signals alone, bus delay falls by 30 s per bus")
    assert set(page.locator(".card .tag").all_inner_texts()) == {"predicted"}
    assert "interval" not in page.inner_text("#result")


def test_runs_that_departed_from_the_scenario_say_so_on_the_first_screen():
    evaluation = replace(street.evaluation(network()), conditions=("cars scaled by 2",))
    assert b"Run with: cars scaled by 2." in plan_report(street.plan(), evaluation).split(b'id="diagrams"')[0]


def test_a_plan_that_changes_nothing_says_so(show):
    page = show(plan_report(replace(street.plan(), planned=street.timings(network()))))
    assert page.inner_text(".headline") == "The existing timings are kept."
    assert page.locator(".sheet td.new, #map circle.retimed").count() == 0


def test_the_switch_shows_the_band_breaking_under_the_existing_timings(show):
    page = show(simulated())
    assert page.locator("svg .break").count() == 0
    choose(page, "Existing")
    assert page.locator("#diagram svg .break").count() == 4
    assert page.locator("#map svg .break").count() == 2


def test_choosing_a_line_puts_its_first_signal_at_the_bottom(show):
    page = show(simulated())
    assert page.locator("#diagram .name").all_text_contents() == ["C", "B", "A"]
    page.select_option("#line", index=1)
    assert page.locator("#diagram .name").all_text_contents() == ["A", "B", "C"]


def test_the_opposite_direction_and_the_buses_can_be_hidden(show):
    page = show(simulated())
    assert page.locator("#diagram svg .trace").count() == 6
    page.uncheck("#opposite")
    assert page.locator("#diagram svg .trace").count() == 3
    page.uncheck("#buses")
    assert page.locator("#diagram svg :is(.trace, .opposite)").count() == 0


def test_pointing_at_a_stop_line_gives_its_values(show):
    page = show(simulated())
    box = page.locator("#diagram .own .target:has(+ .light)").nth(1).bounding_box()
    page.mouse.move(box["x"] + 300, box["y"] + box["height"] / 2)
    tip = page.inner_text("#tooltip")
    assert all(text in tip for text in ("Signal B", "at 400 m", "Green 40 s, from second 40", "50% arrived inside"))
    page.mouse.move(5, 5)
    assert not page.is_visible("#tooltip")


def test_zoom_and_drag_move_the_axis_and_survive_a_switch_of_timings(show):
    page = show(simulated())
    whole = time_ticks(page)
    page.locator("#diagram").get_by_label("Zoom in").click()
    zoomed = time_ticks(page)
    assert 0 < min(zoomed.values()) < max(zoomed.values()) < max(whole.values())
    choose(page, "Existing")
    assert time_ticks(page) == zoomed

    page.locator("#diagram .view > svg").hover()
    page.mouse.down()
    page.mouse.move(200, page.locator("#diagram .frame").bounding_box()["y"] + 100)
    page.mouse.up()
    assert min(time_ticks(page).values()) > min(zoomed.values())
    page.locator("#diagram").get_by_label("Reset the view").click()
    assert time_ticks(page) == whole


def test_the_timing_sheet_marks_what_is_new_and_downloads_as_csv(show):
    page = show(simulated())
    assert page.locator(".sheet td.new").all_inner_texts() == ["40", "40"]  # from the reference signal, and SUMO's
    with page.expect_download() as download:
        page.get_by_text("Download as CSV").click()
    rows = list(csv.DictReader(Path(download.value.path()).read_text(encoding="utf-8").splitlines()))
    assert [row["planned_offset_s"] for row in rows if row["signal"] == "B"] == ["40"] * 4


def test_findings_come_grouped_with_the_urgent_first_and_long_lists_folded(show):
    assumed = [Finding("assumed", "", f"Guess {number}.") for number in range(30)]
    page = show(simulated(findings=(*assumed, *assumed, Finding("saturated", "", "Too many cars."))))
    titles = page.locator(".group h3").all_inner_texts()
    assert titles == ["Saturated approaches 1", "Stops likely to overflow 1", "Assumed, not read 30"]
    assert page.locator(".assumed li:visible").count() == 3
    page.get_by_text("27 more").click()
    assert page.locator(".assumed li:visible").count() == 30


def test_names_with_markup_quotes_or_formulas_stay_text(show):
    names = ["</script><b id=x>", "\"'><img src=x>", "=1+1 &amp; <!--"]
    roads = network(line("<i id=x>{{ 7*7 }}", names, stop="<svg onload=x>"), line("__proto__", names[::-1]))
    page = show(simulated(replace(roads, sources=(Path("<u id=x>.net.xml"),))))
    assert page.locator("#x, img, [onload]").count() == 0
    assert page.locator("#diagram .name").all_text_contents() == names[::-1]
    assert page.locator(".sheet .id").all_inner_texts() == names
    assert "'<svg onload=x>'" in page.inner_text("#findings")
    assert "<i id=x>{{ 7*7 }}" in page.inner_text("#diagram .legend")
    page.locator("#diagram .name").last.hover()
    assert page.inner_text("#tooltip") == f"Signal {names[0]}"


def test_long_ids_are_shortened_apart_and_given_in_full_on_their_sheets(show):
    names = [f"cluster_{'1234567_' * 9}{letter}{'_7654321' * 10}_0000" for letter in "ab"]
    page = show(simulated(network(line("east", names))))
    labels = page.locator("#diagram .name").all_text_contents()
    assert len(names[0]) == 166
    assert len(set(labels)) == 2 and max(map(len, labels)) < 30
    assert page.locator(".sheet .id").all_inner_texts() == names
    assert names[0] not in page.inner_text("#findings")
    assert page.evaluate("document.documentElement.scrollWidth") <= 1200


def test_every_odd_line_can_be_shown_under_both_timings(show):
    roads = network(line("east", "ABCDE"), line("one", "A"), line("loop", "ABCA"), line("back", "EDX"))
    roads = changed(roads, "B", phases=(Phase(20, "Gr"), Phase(20, "rG")))
    roads = changed(roads, "C", control="actuated")
    roads = changed(roads, "D", phases=(Phase(70, "rG"),))
    page = show(simulated(roads))
    for timings in ("Existing", "Planned"):
        choose(page, timings)
        for index, stop_lines in enumerate((5, 4, 3, 1)):
            page.select_option("#line", index=index)
            assert page.locator("#diagram .own .target:has(+ .light)").count() == stop_lines
    assert page.is_disabled("#opposite")


def test_a_long_line_can_be_read_a_stretch_at_a_time(show):
    page = show(simulated(network(line("east", [f"S{number}" for number in range(21)]))))
    assert page.locator("#diagram .name").count() == 21
    page.select_option("#stretch", label="S10 to S20")
    assert page.locator("#diagram .name").all_text_contents() == [f"S{number}" for number in range(20, 9, -1)]


def test_validation_shows_each_plan_under_its_file_name(show):
    plan, one = street.plan(), street.evaluation(network(), name="some/where/ours.add.xml")
    both = replace(one, rows=(*one.rows, replace(one.rows[1], plan="theirs.add.xml")))
    page = show(validation_report([plan.existing, plan.planned, plan.existing], both))
    assert page.locator(".switch span").all_inner_texts() == ["Existing", "ours.add.xml", "theirs.add.xml"]
    assert page.locator(".outcome").count() == 2
    assert "theirs.add.xml: The band of line 'east' breaks" in page.inner_text("#findings")


def test_validation_without_a_plan_shows_the_scenario_as_it_stands(show):
    both = street.evaluation(network())
    page = show(validation_report([street.timings(network())], replace(both, rows=both.rows[:1])))
    assert page.locator(".card .figure").all_inner_texts() == ["50", "20", "30", "2"]


def test_paper_gets_every_line_and_every_finding_but_no_controls(show):
    roads = network(line("east", "ABC", buses=30), line("west", "CBA"), line("north", "XBY"))
    page = show(simulated(roads, findings=tuple(Finding("note", "", f"Note {number}.") for number in range(9))))
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    titles = page.locator("#every-diagram h3").all_inner_texts()
    assert titles == [f"Line {each}, cycle 80 s" for each in ("east: Existing", "east: Planned", "north: Planned")]
    assert page.locator(".note li:visible").count() == 9
    assert page.locator(":is(button, select, input, nav):visible").count() == 0
    assert 2 <= len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) - len(roads.signals) <= 4


def test_twenty_signals_with_two_dozen_simulated_lines_stay_under_5_mb():
    signals = [f"junction_{number}" for number in range(20)]
    lines = [line(f"line {number}", signals[:: (-1) ** number], way=str(number % 2)) for number in range(24)]
    assert len(simulated(network(*lines), buses=6)) < 5_000_000


def test_the_report_never_replaces_a_file_that_was_read(tmp_path):
    source = tmp_path / "street.net.xml"
    source.write_text("<net/>")
    roads = replace(network(), sources=(source,))
    with pytest.raises(InputError, match="also an input"):
        write_report(street.plan(roads), source, street.evaluation(roads))
    write_report(street.plan(roads), tmp_path / "report.html", street.evaluation(roads))
    assert source.read_text() == "<net/>"
    assert b"<title>Bus progression plan: street.net.xml</title>" in (tmp_path / "report.html").read_bytes()


def test_an_evaluation_of_several_plans_is_refused_for_one():
    one = street.evaluation(network())
    with pytest.raises(InputError, match="2 plans"):
        plan_report(street.plan(), replace(one, rows=(*one.rows, one.rows[1])))
