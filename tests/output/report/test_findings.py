"""The report words each finding from its values, with streets in place of ids."""

from dataclasses import replace

from sumo_busband.findings import Finding
from sumo_busband.network import Edge
from sumo_busband.output.report.case import Case
from sumo_busband.output.report.findings import Sourced, grouped
from sumo_busband.output.report.names import StreetNames
from sumo_busband.wording.simulated import buses_found_stop_full
from tests.output.report import street


def named_street():
    """Eastbound traffic comes to the signal B on Main St, and the stop `market` has a name."""
    roads = street.changed(street.network(), "B", name="Main St / 2nd Ave")
    return replace(
        roads,
        edges={"B": Edge("B", 400, 14, 1, shape=((0, 0), (400, 0)), name="Main St")},
        movements={**roads.movements, "east@B": replace(roads.movements["east@B"], from_edge="B", direction="l")},
        stops={"market": replace(roads.stops["market"], name="Market Square")},
    )


def messages(*findings):
    groups = grouped([Case("Existing", street.timings(named_street()))], findings)
    return [message for group in groups for message in group.messages]


def test_a_signal_an_edge_and_a_line_with_the_same_id_each_get_their_own_name():
    names = StreetNames(named_street())
    assert names.signal("B", "Main St / 2nd Ave") == "'Main St / 2nd Ave'"
    assert names.edge("B") == "'Main St, eastbound'"
    assert names.line("B") == "'B'"
    assert names.movement("east@B") == "'Main St, eastbound: left'"


def test_what_has_no_name_keeps_its_id():
    names = StreetNames(named_street())
    assert [names.signal("A"), names.signal("gone"), names.movement("east@A")] == ["'A'", "'gone'", "'east@A'"]


def test_a_finding_is_told_once_with_its_names_and_the_plan_that_it_is_about():
    full = Sourced(buses_found_stop_full(stop="market", share=0.25), "theirs.add.xml")
    assert messages(full, full) == ["theirs.add.xml: 25% of simulated buses found stop 'Market Square' full."]


def test_a_finding_without_a_code_keeps_its_words():
    assert messages(Sourced(Finding("note", "B", "Plan 'B' is the safer one."))) == ["Plan 'B' is the safer one."]
