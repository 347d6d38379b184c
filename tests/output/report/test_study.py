"""A study's plots, from a table whose means are known."""

from base64 import b64decode

import pytest
from lxml import etree, html
from pytest import approx

from sumo_busband.output.report.study import study_report
from sumo_busband.output.report.study_plots import delay_figure, halts_figure, load_figure


def table(models=("multiband", "m1"), scenario="street"):
    """Ten buses and 500 cars. The second model halves bus delay, and costs cars 4 s. Seeds lie 1 s to either side."""
    return [
        {
            "scenario": scenario,
            "demand": str(demand),
            "dwell_sd": 5.0,
            "model": model,
            "seed": seed,
            "buses": 10,
            "cars": 500,
            "bus_delay": 60 - 30 * better + seed,
            "car_delay": 20 + 4 * better,
            "person_delay": 30,
            "bus_halts": 1,
            "no_halt_share": 0.5 + 0.4 * better - 0.1 * demand,
            "car_load": 1.2,
        }
        for demand in (1, 2)
        for better, model in enumerate(models)
        for seed in (-1, 0, 1)
    ]


def test_halts_are_plotted_by_demand_level_for_each_model():
    (ax,) = halts_figure(table()).axes
    curves = {bars.get_label(): list(bars.lines[0].get_ydata()) for bars in ax.containers}
    assert curves == {"MULTIBAND": approx([40, 30]), "M-1": approx([80, 70])}


def test_delay_bars_are_means_with_students_interval():
    ax = delay_figure(table()).axes[0]
    assert [bar.get_height() for bar in ax.patches] == approx([60, 20, 30, 30, 24, 30])
    (_, low), (_, high) = ax.collections[0].get_segments()[0]
    assert (low, high) == approx((60 - 4.303 / 3**0.5, 60 + 4.303 / 3**0.5), abs=1e-3)


def test_person_delay_leans_toward_bus_delay_as_buses_fill():
    curve = dict(load_figure(table()).axes[0].lines[0].get_xydata())
    assert curve[30] == approx((300 * 60 + 600 * 20) / 900)
    assert curve[60] == approx(40)


@pytest.mark.slow
def test_the_page_shows_three_plots_and_the_change_against_the_first_model(show):
    page = show(study_report(table(), "Evaluation"))
    assert page.evaluate("[...document.images].map(image => image.naturalWidth > 0)") == [True] * 3
    cells = page.locator("tbody tr").nth(2).locator("th, td").all_inner_texts()
    assert cells[:6] == ["M-1", "3", "30.0", "\N{MINUS SIGN}50.0%", "24.0", "+20.0%"]


@pytest.mark.slow
def test_names_stay_text_in_the_page_and_its_plots():
    name = "</title><script>$x$ & 'y'"
    page = html.fromstring(study_report(table((name,), name), name).decode())
    assert not page.xpath("//script")
    assert page.findtext(".//h2") == name
    svg = etree.fromstring(b64decode(page.find(".//img").get("src").split(",")[1]))
    assert name in {text.text for text in svg.iter("{*}text")}
