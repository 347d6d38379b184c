"""What a reviewer turns to: approaches, signal groups, names, priority and periods, in a real browser."""

import re
from dataclasses import replace

import pytest
from matplotlib.figure import Figure
from pytest import approx

from sumo_busband import read_scenario
from sumo_busband.evaluation import ApproachMeasures, PeriodEvaluation, PriorityMeasures
from sumo_busband.network import NOT_SELECTED, Edge
from sumo_busband.output.report.figure import plot_diagram
from sumo_busband.output.report.groups import signal_groups
from sumo_busband.output.report.page import plan_report
from sumo_busband.output.report.sheets import timing_csv
from sumo_busband.output.results import plan_json
from sumo_busband.plan import Period, Prediction
from sumo_busband.rules import Detector, Rules
from sumo_busband.signals import Phase, Signal
from sumo_busband.wording.catalogue import finding
from tests import town
from tests.output.report import street
from tests.output.report.street import changed, line, network
from tests.sumo.test_nema import STAGGERED, controller

pytestmark = pytest.mark.slow

DASH = "\N{EN DASH}"
ZONE = Detector("bus", "in", 150, 5, (0,), (), ((250, 0), (395, 0)))
RULES = Rules((ZONE,), ((20, 55), (3, 3), (12, 34), (3, 3)), 15, 20, reason="the <b id=x>side street has spare green")


@finding("note", about="signal")
def signal_on_edge(names, signal, edge):
    return f"Signal {names.signal(signal)} is on {names.edge(edge)}."


def with_streets(roads, name="Main St"):
    """The eastbound line comes to B on the edge `in`."""
    movements = {**roads.movements, "east@B": replace(roads.movements["east@B"], from_edge="in")}
    edges = {"in": Edge("in", 400, 14, 1, shape=((0, 0), (400, 0)), name=name)}
    return changed(replace(roads, movements=movements, edges=edges), "B", name=f"{name} / 2nd Ave")


def with_rows(evaluation, *fields):
    return replace(
        evaluation, rows=tuple(replace(row, **own) for row, own in zip(evaluation.rows, fields, strict=True))
    )


def cells(page, selector):
    rows = page.eval_on_selector_all(selector, "all => all.map(row => [...row.cells].map(cell => cell.innerText))")
    return [[" ".join(cell.split()) for cell in row] for row in rows]


def test_each_approach_is_given_before_and_after_and_marked_if_it_gets_worse(show):
    roads = with_streets(network())
    before = ApproachMeasures("B", "in", 0.25, 0.5, 18, 40)
    plan = street.plan(roads)
    existing, planned = (
        replace(timings, prediction=Prediction(40, 20, 30, {}, {}, {}, (approach,)))
        for timings, approach in ((plan.existing, before), (plan.planned, replace(before, delay=9)))
    )
    after = replace(before, saturation=0.9, delay=41, queue=95)
    evaluation = with_rows(street.evaluation(roads), {"approaches": (before,)}, {"approaches": (after,)})
    page = show(plan_report(replace(plan, existing=existing, planned=planned), evaluation))
    assert cells(page, "#approaches tbody tr") == [
        ["Main St / 2nd Ave"],
        ["Main St, eastbound", "predicted", "900", "1,800", "0.50", "18 → 9", "B → A", "40", ""],
        ["", "simulated", "900", "1,800 → 1,000", "0.50 → 0.90", "18 → 41", "B → D", "40 → 95", "worse"],
    ]


def test_groups_have_their_greens_and_intergreens():
    """Links: through, a left turn that gives way and is then protected, the side street, and a crossing."""
    shown = ((10, "Ggrr"), (4, "ygrr"), (8, "rGrr"), (3, "ryrr"), (2, "rrrr"), (12, "rrGG"), (6, "rrGr"))
    shown += ((3, "rryr"), (2, "rrrr"), (20, "Ggrr"))
    signal = Signal("A", tuple(Phase(*phase) for phase in shown), crossings=frozenset([3]))
    (groups,) = signal_groups(network(), [], [signal])
    assert {group.links: (group.name[0], *group.greens) for group in groups} == {
        (0,): ("O", (50, 10, 30, 4, 4)),
        (1,): ("O", (50, 22, 42, 3, 5)),
        (2,): ("O", (27, 45, 18, 3, 5)),
        (3,): ("P", (27, 39, 12, 0, 11)),
    }


def test_a_sheet_draws_its_groups_to_scale_and_counts_offsets_from_the_reference(show):
    page = show(plan_report(street.plan(replace(changed(with_streets(network()), "C", offset=15), reference="C"))))
    sheet = ".sheet:nth-of-type(2)"
    assert [row[2:5] for row in cells(page, f"{sheet} .phases tbody tr")] == [["80", "65", "0"], ["80", "25", "40"]]
    assert cells(page, f"{sheet} .groups tbody tr")[0][:8] == [
        "V1",
        "Main St, eastbound: through",
        *["0", "0", "40", "40", "3", "3"],
    ]
    green, whole = (page.locator(f"{sheet} td.bar {part}").first.bounding_box()["width"] for part in (".green", "div"))
    assert round(80 * green / whole) == 40
    assert page.locator("#diagram .offset").all_text_contents() == ["0 s", "25 s", "65 s", "Offset"]
    assert page.inner_text("#diagram h3") == "Line east: Planned, cycle 80 s"


def test_a_picture_has_a_title_with_the_cycle_and_the_offsets():
    ax = plot_diagram(street.plan(), ax=Figure().add_subplot())
    assert ax.get_title() == "Line east: planned timings, cycle 80 s"
    assert [text.get_text() for text in ax.texts] == ["0 s", "40 s", "0 s", "Offset"]


def test_each_signal_prints_on_one_a4_page_even_with_two_dozen_groups(show):
    def pages(roads):
        pdf = show(plan_report(street.plan(roads))).pdf(prefer_css_page_size=True)
        assert re.search(rb"/MediaBox \[0 0 59[45]\.?\d* 84[12]", pdf)
        return len(re.findall(rb"/Type /Page\b", pdf))

    many = tuple(Phase(5, "".join("G" if link == phase else "r" for link in range(56))) for phase in range(56))
    assert pages(network()) - 3 == pages(changed(network(), "C", phases=many[:22], locked="so")) - 3 <= 3


def test_street_names_replace_ids_and_stay_text(show):
    name = "<img id=x src=x>{{1}}"
    roads = changed(with_streets(network(), name), "C", name=f"{name} / 2nd Ave")
    page = show(plan_report(replace(street.plan(roads), findings=(signal_on_edge(signal="B", edge="in"),))))
    assert page.locator("#x, img").count() == 0
    assert page.locator("#diagram .name").all_text_contents() == [*(f"{name} / 2nd Ave ({n})" for n in (2, 1)), "A"]
    assert f"Signal '{name} / 2nd Ave (1)' is on '{name}, eastbound'." in page.inner_text("#findings")


def test_a_report_on_a_selection_opens_on_its_main_line(show):
    roads = network(line("busy", "ABCDEFGH", buses=60), line("ours", "PQRCSTUVW", buses=4))
    roads = roads.with_signals(replace(s, locked=NOT_SELECTED) for s in roads.signals.values() if s.id not in "CST")
    plan = street.plan(roads)
    page = show(plan_report(replace(plan, planned=plan.existing)))
    assert page.inner_text("#diagram h3").startswith("Line ours, the selection")
    assert page.locator("#diagram .name").all_text_contents() == list("UTSCR")
    assert page.locator(".sheet .id").all_inner_texts() == list("CST")


def test_priority_shows_with_its_reason_its_counts_and_its_detectors(show):
    roads = with_streets(network())
    plan = street.plan(roads)
    plan = replace(plan, planned=street.timings(changed(plan.planned.network, "B", rules=RULES)))
    counts = {"priority": (PriorityMeasures("B", 4.5, 2, {"in": 61.0}),)}
    page = show(plan_report(plan, with_rows(street.evaluation(roads), {}, counts)))
    why = "The <b id=x>side street has spare green."
    assert cells(page, "#control tbody tr")[1] == [
        *("Main St / 2nd Ave", "Fixed time with bus priority", why, "4.5", "2", "Main St, eastbound 61")
    ]
    assert cells(page, ".detectors tbody tr") == [
        ["Bus detection zone", "Main St, eastbound", "any exit", "150 to 5", "0"]
    ]
    assert f"20{DASH}55" in page.inner_text(".sheet .range")
    assert page.locator("#map svg .detector.bus").count() == page.locator("#map svg .priority").count() == 1
    page.locator(".switch").get_by_text("Existing").click()
    assert page.locator("#x, #map svg .detector").count() == 0


def test_the_diagram_draws_the_greens_as_they_ran(show):
    lights = {
        "B": ((760, "Gr"), (800, "yr"), (803, "rG"), (837, "ry"), (840, "Gr"), (892, "yr"), (895, "rG"), (917, "ry"))
    }
    page = show(plan_report(street.plan(), with_rows(street.evaluation(network()), {}, {"lights": lights})))
    diagram = page.evaluate("drawing.cases[1].diagrams[0]")
    assert ["green", 840, 52] in diagram["directions"][0]["stop_lines"][1]["spans"]
    assert diagram["directions"][0]["traces"][0]["points"][0][0] == diagram["directions"][0]["traces"][0]["start"]
    assert page.locator("#diagram .own .light.green").nth(1).get_attribute("d").count("M") == 1
    assert "as they ran" in page.inner_text("#diagram figcaption")


def by_period():
    """B is 40 s behind A in the first hour. In the second it is 10 s behind, and a night line runs too."""
    early, late = street.plan(), street.plan(network(line("east", "ABC"), line("west", "CBA"), line("night", "AB")))
    later = replace(
        street.timings(changed(late.existing.network, "B", offset=10)), prediction=Prediction(20, 20, 30, {}, {}, {})
    )
    return replace(early, periods=(Period(0, 3600, early), Period(3600, 7200, replace(late, planned=later))))


def test_each_period_has_its_result_its_diagram_and_its_timings(show):
    page, first, second = show(plan_report(by_period())), f"0:00{DASH}1:00", f"1:00{DASH}2:00"
    assert page.locator(".outcome > h3").all_inner_texts() == ["All periods", first, second]
    assert "40 → 28 s per bus" in page.locator(".card").first.inner_text()  # 24 buses keep 40 s, and 36 get 20 s
    page.select_option("#period", label=second)
    assert page.locator("#diagram .offset").all_text_contents()[:3] == ["0 s", "10 s", "0 s"]
    page.select_option("#period", label=first)
    page.select_option("#line", index=2)
    assert page.inner_text("#diagram h3") == f"Line night: Planned, {first}, cycle 80 s"
    rows = cells(page, ".sheet:nth-of-type(2) .phases tbody tr")
    assert [(row[0], row[3]) for row in rows] == [
        ("Existing", "0"),
        (f"Planned, {first}", "40"),
        (f"Planned, {second}", "10"),
    ]
    assert timing_csv(by_period()).decode().count(",3600,7200\r\n") == 3 * 4


def test_simulated_periods_stand_beside_the_whole(show):
    whole = street.evaluation(network())
    late = with_rows(whole, {}, {"measures": {**whole.rows[1].measures, "bus_delay": 25}})
    periods = PeriodEvaluation(0, 3600, whole), PeriodEvaluation(3600, 7200, late)
    headlines = show(plan_report(by_period(), replace(whole, periods=periods))).locator(".headline").all_inner_texts()
    assert [re.search(r"bus delay falls by (\d+)%", text)[1] for text in headlines] == ["20", "20", "50"]


def test_a_nema_controller_is_drawn_as_two_rings_that_meet_at_the_barriers(show, tmp_path):
    plan = town.plan_of(read_scenario(town.write(tmp_path, additional=controller(STAGGERED))).network)
    assert {int(each["name"]): each["max_green"] for each in plan_json(plan)["signals"][0]["rings"]} == STAGGERED
    page = show(plan_report(plan))
    labels = [" ".join(text.split()) for text in page.locator(".slot").all_inner_texts()]
    order = ("4", 30), ("1", 8), ("2*", 37), ("8", 30), ("5", 20), ("6*", 25)
    assert labels == [f"\N{GREEK SMALL LETTER PHI}{name} 6{DASH}{green} s" for name, green in order]
    ring = page.locator(".ring > div").first.bounding_box()
    barriers = [90 * (each.bounding_box()["x"] - ring["x"]) / ring["width"] for each in page.locator(".barrier").all()]
    assert barriers == approx([0, 35, 0, 35], abs=0.1)
