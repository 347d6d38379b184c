"""Corridor files: what SUMO and the reader find in the scenario, and how faults are named."""

import codecs
import re

import pytest
from lxml import etree
from pytest import approx

from sumo_busband import BusbandWarning, InputError, read_scenario
from sumo_busband.builder.corridor_file import read_corridor
from sumo_busband.builder.program import Program
from tools.streets import run_sumo

pytestmark = pytest.mark.slow

TWO_SIGNALS = """
[[signal]]
id = "A"
position = 300
{a}
[[signal]]
id = "B"
position = 720
{b}
"""


def text(top="", a="", b="", stops=""):
    return f"duration = 300\n{top}" + TWO_SIGNALS.format(a=a, b=b) + stops


@pytest.fixture
def read(tmp_path):
    def reading(content):
        (tmp_path / "street.toml").write_bytes(content.encode() if isinstance(content, str) else content)
        return read_corridor(tmp_path / "street.toml").arterial

    return reading


@pytest.fixture
def built(read, tmp_path):
    """The scenario's network, once plain SUMO has run it with no warning."""

    def building(content):
        config = read(content).write(tmp_path / "out")
        assert run_sumo("sumo", "-c", config, "--no-step-log") == ""
        return read_scenario(config).network

    return building


def greens(network, line, signal):
    (passage,) = (p for each in network.lines if each.id == line for p in each.passages if p.signal == signal)
    return [tuple(window) for window in network.signals[signal].greens(passage.indices)]


def hourly(network, from_edge, direction):
    moves = network.movements.values()
    return 3600 * sum(
        m.car_flow for m in moves if (m.from_edge.removesuffix(".pocket"), m.direction) == (from_edge, direction)
    )


def test_the_scenario_has_the_files_numbers(built):
    top = "cycle = 120\nspeed = 36\nlanes = [3, 2]\ncars = [1300, 1100]\nbuses = [30, 20]\nname = 'High <St>'"
    stop = "[[stop]]\ndirection = 'outbound'\nposition = 400\ndwell = 25\ndwell_sd = 8\nberths = 3\nid = 'M'"
    network = built(text(top, "green = 70\nside_cars = [250, 90]", "green = 60\noffset = 17", stop))
    outbound, inbound = sorted(network.lines, key=lambda line: line.id, reverse=True)
    assert [3600 * line.flow for line in (outbound, inbound)] == approx([30, 20], abs=0.1)
    assert [line.legs[1].distance for line in (outbound, inbound)] == approx([420, 420], abs=1)
    assert [(s.durations, s.offset) for s in network.signals.values()] == [((70, 3, 44, 3), 0), ((60, 3, 54, 3), 17)]
    assert [hourly(network, edge, "s") for edge in ("A_B", "B_A", "An_A", "As_A")] == approx(
        [1300, 1100, 250, 90], abs=0.1
    )
    assert [(e.lanes, e.speed, e.name) for e in map(network.edges.get, ("A_B", "B_A"))] == [
        (3, 10, "High <St>"),
        (2, 10, "High <St>"),
    ]
    ((call,), stop) = outbound.legs[1].calls, network.stops["M"]
    assert (call.dwell, call.dwell_sd, stop.berths, inbound.legs[1].calls) == (
        approx(25, abs=1),
        approx(8, abs=1),
        3,
        (),
    )
    assert stop.position[0] - network.signals["A"].position[0] == approx(100 - 45 / 2, abs=1)


def test_a_position_is_all_that_a_file_needs(built):
    network = built("[[signal]]\nposition = 0")
    assert (network.signals["S1"].durations, len(network.lines)) == ((50, 3, 34, 3), 2)


def test_each_direction_has_its_own_green(built):
    network = built(
        text(a="green = [50, 35]", b="green = [30, 40]\ngreen_start = [12, 0]\nleft_green = 8\nall_red = 2")
    )
    assert [greens(network, line, "A") for line in ("outbound", "inbound")] == [[(0, 50)], [(0, 35)]]
    assert [greens(network, line, "B") for line in ("outbound", "inbound")] == [[(12, 30)], [(0, 40)]]
    assert [signal.cycle for signal in network.signals.values()] == [90, 90]


def test_yellows_that_overlap_each_keep_their_length():
    assert Program(60, 30, west_green=28, all_red=0).phases() == [
        (28, "GGgrr"),
        (2, "Gygrr"),
        (1, "yyyrr"),
        (2, "yryrr"),
        (24, "rrrGg"),
        (3, "rrryy"),
    ]


def test_cars_turn_by_the_shares(built):
    """Of 1,000 cars 700 go on at A, where 200 x 0.25 join from the north and 200 x 0.5 from the south."""
    top = "cars = 1000\nside_cars = 200"
    network = built(
        text(top, "left_share = [0.1, 0]\nright_share = [0.2, 0]\nside_left_share = 0.25\nside_right_share = 0.5")
    )
    assert [hourly(network, "W_A", turn) for turn in "lsr"] == approx([100, 700, 200], abs=1)
    assert hourly(network, "A_B", "s") == approx(850, abs=2)


def test_a_one_way_street_has_one_line_and_nothing_inbound(built):
    network = built(
        text("one_way = true\nside_left_share = 0.3\nside_right_share = 0.3", stops="[[stop]]\nposition = 500")
    )
    assert [line.id for line in network.lines] == ["outbound"]
    assert "B_A" not in network.edges and len(network.stops) == 1


def test_buses_may_run_against_a_one_way_street_in_their_own_lane(built):
    network = built(text("one_way = true\nbus_lanes = [false, true]\nside_right_share = 0.3\nside_left_share = 0.3"))
    inbound = next(line for line in network.lines if line.id == "inbound")
    assert not any(connection.cars for passage in inbound.passages for connection in passage.connections)
    assert hourly(network, "B_A", "s") == 0


def test_side_streets_may_be_one_way_or_missing(built):
    network = built(text(a="sides = ['entering', 'leaving']", b="sides = 'none'"))
    assert {edge for edge in network.edges if "n" in edge or "s" in edge} == {"An_A", "A_As"}
    assert hourly(network, "An_A", "s") == approx(150, abs=0.1)
    network = built(text(a="sides = ['two-way', 'none']"))
    assert [hourly(network, "An_A", turn) for turn in "lr"] == approx([75, 75], abs=1)


def test_bus_lanes_and_bays_are_read_as_such(built, tmp_path):
    stops = "[[stop]]\nposition = 450\nbay = true\n[[stop]]\nposition = 550"
    built(text("bus_lanes = true\nheadways = 'regular'", stops=stops))
    assert etree.parse(tmp_path / "out" / "corridor.net.xml").find(".//lane[@id='A_B_0']").get("allow") == "bus"
    network = built(text(stops=stops))
    bays = {line.id: [network.stops[call.stop].bay for call in line.legs[1].calls] for line in network.lines}
    assert bays == {"outbound": [True, False], "inbound": [False, True]}


def test_a_stop_beside_a_pocket_stays_and_one_in_a_junction_is_moved(built):
    stops = "[[stop]]\nposition = 705\nid = 'near'\n[[stop]]\nposition = 305\nid = 'far'"
    with pytest.warns(BusbandWarning, match=r"stop 'far': moved by \d+ m") as said:
        network = built(text("direction = 'outbound'\nleft_share = 0.1", stops=stops))
    assert len(said) == 1
    assert [network.stops[name].edge for name in ("near", "far")] == ["A_B.pocket", "A_B"]


def test_ids_may_be_those_of_the_streets_own_ends_and_arms(built):
    names = ["E", "W", "En", "Mühle", "S6"]
    content = "".join(f"[[signal]]\nid = '{name}'\nposition = {200 * n}\n" for n, name in enumerate(names))
    network = built("duration = 100\n" + content + "[[signal]]\nposition = 1000")
    outbound = next(line for line in network.lines if line.id == "outbound")
    assert [passage.signal for passage in outbound.passages] == [*names, "S7"]


SAMPLE = text("name = 'Straße'  # süd\ncars = [700, 500]", "green = 40")


@pytest.mark.parametrize(
    "saved",
    [
        codecs.BOM_UTF8 + SAMPLE.encode(),
        SAMPLE.replace("\n", "\r\n"),
        SAMPLE.replace("\n", "\r"),
        SAMPLE.encode("utf-16"),
        SAMPLE.replace("\n", "  \t\n").replace(" = ", "="),
        SAMPLE.replace('"A"', "\u201cA\u201d").replace(" = ", "\u00a0= ") + "\x1a",
        SAMPLE.replace("40", '"40"'),
    ],
    ids=["bom", "crlf", "cr", "utf-16", "spaces", "word processor", "quoted number"],
)
def test_the_file_reads_the_same_however_it_was_saved(read, saved):
    assert read(saved) == read(SAMPLE)


def test_a_file_in_the_windows_code_page_is_read_with_a_warning(read):
    with pytest.warns(BusbandWarning, match="read as Windows-1252"):
        assert read(SAMPLE.encode("cp1252")).name == "Straße"


@pytest.mark.parametrize(
    ("content", "words"),
    [
        (text("cylce = 90"), ":2: cylce: there is no such key; the nearest is 'cycle'"),
        (text(b="gren = 9"), ":10: signal 'B': gren: there is no such key; the nearest is 'green'"),
        (text(b="cars = 9"), ":10: signal 'B': cars: holds for the whole street; move it above"),
        (text(a="green = 88"), ":6: signal 'A': green: 88 s in a cycle of 90 s leaves the side street under 5 s"),
        (text("cars = [1, 2, 3]"), ":2: cars: must hold one value, or a pair"),
        (text("cars = 'many'"), ":2: cars: 'many' is not a number"),
        (text("cars = nan"), ":2: cars: must be from 0 to 20,000 an hour, not nan"),
        (text("cars = 1" + "0" * 400), ":2: cars: is too large a number"),
        (text("cars = 1,300"), ":2: 'cars = 1,300' is not valid TOML"),
        (text("lanes = 2.5"), ":2: lanes: must be a whole number"),
        (text("lanes = 0"), ":2: lanes: must be above 0 in at least one direction"),
        (text("one_way = true\ncars = [5, 5]"), ":3: cars: gives traffic to a direction with no lane for cars"),
        (text("left_share = 10"), ":2: left_share: must be from 0 to 1"),
        (text(a="left_share = 0.6\nright_share = 0.6"), ":6: signal 'A': left_share: and right_share add up to more"),
        (text(a="green_start = 5"), ":6: signal 'A': green_start: must be 0 for the direction that starts first"),
        (text("length = 700"), ":2: length: must take in the last signal"),
        (text().replace('"B"', '"A"'), ":8: signal 'A': id: is used twice"),
        (text().replace('"B"', '"Mill St"'), ":8: signal 'Mill St': id: SUMO allows no ' ' in an id"),
        (text().replace("720", "320"), ":9: signal 'B': position: lies within 40 m of the signal at 300 m"),
        (text(stops="[[stop]]\ndwell = 3"), ":11: stop 1: has no position"),
        (text(stops="[[stop]]\nposition = 300"), ":12: stop 1: position: is that of signal 'A'"),
        (
            text(stops="[[stop]]\nposition = 9\ndirection = 'east'"),
            ":13: stop 1: direction: there is no direction 'east'",
        ),
        (
            text(stops="[[stop]]\nposition = 400\n[[stop]]\nposition = 410"),
            ":13: stop 2: it overlaps the stop at 400 m",
        ),
        (text(stops="[[stop]]\nposition = 330\nberths = 4").replace("720", "350"), ":11: stop 1: its berths need 60 m"),
        (text(stops="[[stops]]\nposition = 9"), ":11: stops: there is no such key; the nearest is 'stop'"),
        ("[signal]\nposition = 9", ":1: signal: must be a list of tables; start each with [[signal]]"),
        ("", ": has no signal"),
    ],
    ids=lambda value: value[:40] if value.startswith(":") else "",
)
def test_a_fault_is_named_with_its_place(read, content, words):
    with pytest.raises(InputError, match=re.escape(f"street.toml{words}")):
        read(content).bus_stops()
