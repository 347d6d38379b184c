"""Diagrams drawn by matplotlib."""

from itertools import combinations

import numpy as np
import pytest
from lxml import etree
from matplotlib.colors import to_rgb
from matplotlib.figure import Figure

from sumo_busband.errors import InputError
from sumo_busband.output.report.figure import plot_diagram, plot_file
from sumo_busband.output.report.palette import COLOURS
from tests.output.report import street
from tests.output.report.street import line, network


def drawn(name, **options):
    ax = Figure().add_subplot()
    assert plot_diagram(street.plan(), ax=ax, **options) is ax
    return next(collection for collection in ax.collections if collection.get_gid() == name)


@pytest.mark.parametrize(("existing", "starts"), [(False, [40, 120]), (True, [0, 80])])
def test_greens_are_drawn_every_cycle_under_either_timings(existing, starts):
    bars = drawn("line-green", existing=existing, cycles=2).get_segments()
    assert [(a, b) for (a, at), (b, _) in bars if at == 400 and 0 <= a < 160] == [(a, a + 40) for a in starts]


def test_a_bus_in_mid_green_stays_in_the_drawn_band_and_one_in_red_is_outside():
    paths = drawn("line-band").get_paths()
    inside = [(40, 200), (62.5, 450), (92.5, 650)]
    assert all(any(path.contains_point(point) for path in paths) for point in inside)
    assert not any(path.contains_point((time + 40, at)) for path in paths for time, at in inside)


def test_both_axes_have_units_and_the_busiest_line_is_the_default():
    ax = plot_diagram(street.plan(network(line("rare", "AB"), line("busy", "BC", buses=30))), ax=Figure().add_subplot())
    assert (ax.get_xlabel(), ax.get_ylabel()) == ("Time (s)", "Distance (m)")
    assert [label.get_text() for label in ax.child_axes[0].get_yticklabels()] == ["B", "C"]


@pytest.mark.slow
@pytest.mark.parametrize(("name", "magic"), [("a.svg", b"<?xml"), ("a.PNG", b"\x89PNG"), ("a.pdf", b"%PDF")])
def test_the_format_follows_the_name_and_the_same_plan_gives_the_same_bytes(name, magic):
    picture = plot_file(street.plan(), name)
    assert picture.startswith(magic)
    assert picture == plot_file(street.plan(), name)


def test_an_unknown_format_or_line_is_refused_with_the_way_out():
    with pytest.raises(InputError, match=r"a\.jpg.*\.svg, \.png or \.pdf"):
        plot_file(street.plan(), "a.jpg")
    with pytest.raises(InputError, match=r"no line 'eats'.*'east'"):
        plot_file(street.plan(), "a.svg", "eats")


@pytest.mark.slow
def test_markup_and_formulas_in_names_stay_text_in_svg():
    names = ["<script>x</script>", "$\\frac{$ & \"q\" 'r'", "=1+1"]
    svg = etree.fromstring(plot_file(street.plan(network(line("_</svg>$a$", names))), "a.svg"))
    assert {*names, "↑ _</svg>$a$: band"} <= {text.text for text in svg.iter("{*}text")}
    assert not list(svg.iter("{*}script"))


@pytest.mark.parametrize(
    "vision",
    [
        [[0.152, 1.053, -0.205], [0.115, 0.786, 0.099], [-0.004, -0.048, 1.052]],
        [[0.367, 0.861, -0.228], [0.280, 0.673, 0.047], [-0.012, 0.043, 0.969]],
    ],
    ids=["protanopia", "deuteranopia"],
)
def test_lights_and_directions_differ_to_a_reader_without_red_or_green_cones(vision):
    """By the matrices of Machado, Oliveira and Fernandes (2009), as distance in the unit RGB cube."""

    def apart(one, other):
        seen = [np.clip(vision @ np.array(to_rgb(colour)) ** 2.2, 0, 1) ** (1 / 2.2) for colour in (one, other)]
        return np.linalg.norm(seen[0] - seen[1])

    for one, other in (*combinations(("red", "yellow", "green", "queue"), 2), ("line", "opposite")):
        assert apart(COLOURS[one], COLOURS[other]) > 0.3
