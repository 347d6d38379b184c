"""The judge, on lights that are written out by hand. Link 0 is the main street, 1 the side street, 2 a crossing."""

from itertools import accumulate

import pytest

from sumo_busband.signals import Crosswalk, Phase, RingPhase, Signal
from sumo_busband.timing.audit import Watched, breaches, caused_by_plan, lapses
from sumo_busband.timing.standard import Program, Standard

OWN = "GrG 20, Grr 10, yrr 3, rGr 30, ryr 3"
"""The walk runs with the main street, and is followed by 13 s before the side street goes."""


def timed(text):
    return [(lights, float(seconds)) for lights, seconds in map(str.split, text.split(","))]


def program(text=OWN):
    phases = tuple(Phase(seconds, lights) for lights, seconds in timed(text))
    return Program(phases, tuple(((index + 1) % len(phases),) for index in range(len(phases))))


def standard(*programs, crossing=12.0):
    signal = Signal("A", (), crosswalks=(Crosswalk("c", (2,), crossing),))
    return Standard(signal, programs or [program()], tolerance=1.0, foes={(0, 1), (1, 2)})


def run(*texts, switches=()):
    states, lengths = zip(*timed(",".join(texts)), strict=True)
    *starts, end = accumulate(lengths, initial=0.0)
    return Watched(list(zip(starts, states, strict=True)), end, switches)


def judged(shown, before=None, by=None):
    by = by or standard()
    own = lapses(by, before or run(OWN, OWN, OWN), own_too=True)
    found = breaches("A", caused_by_plan(lapses(by, shown), own, own, by.tolerance))
    return [(breach.code, breach.time) for breach in found]


@pytest.mark.parametrize(
    ("middle", "expected"),
    [
        ("GrG 5, Grr 40, yrr 3, rGr 5, ryr 3", []),
        ("GrG 20, Grr 10, yrr 2, rGr 30, ryr 3", [("phase-too-short", 96)]),
        ("GrG 20, Grr 10, yrr 4, rGr 30, ryr 3", [("phase-too-long", 96)]),
        ("GrG 20, Grr 10, yrr 3, rGr 4, ryr 3", [("phase-too-short", 99)]),
        ("GrG 20, Grr 10, yrr 3, rGr 30", [("no-yellow", 129), ("wrong-order", 129)]),
        ("GrG 20, Grr 10, yrr 3, rrr 2, rGr 30, ryr 3", [("unknown-lights", 99)]),
        (
            "GrG 20, Grr 10, GGr 9, rGr 30, ryr 3",
            [("conflicting-greens", 96), ("unknown-lights", 96), ("no-yellow", 105)],
        ),
        ("GrG 167, Grr 10, yrr 3, rGr 30, ryr 3", []),
        ("GrG 168, Grr 10, yrr 3, rGr 30, ryr 3", [("red-too-long", 66)]),
    ],
)
def test_each_rule_is_named_at_the_second_at_which_it_is_broken(middle, expected):
    """The second cycle starts at 66 s."""
    assert judged(run(OWN, middle, OWN)) == expected


def test_the_first_phase_may_be_joined_midway_but_must_end_lawfully():
    assert judged(run("ryr 1", OWN, OWN)) == []
    assert ("no-yellow", 2) in judged(run("rGr 2", OWN, OWN))


def test_a_red_counts_from_the_first_second_and_until_the_last():
    assert ("red-too-long", 0) in judged(run("rGr 200, ryr 3", OWN))
    assert ("red-too-long", 66) in judged(run(OWN, "GrG 200"))


@pytest.mark.parametrize(("green", "is_breach"), [(230, False), (260, True)])
def test_a_red_may_stay_nearly_as_long_as_it_was(green, is_breach):
    before = run(OWN, "GrG 187, Grr 10, yrr 3, rGr 30, ryr 3")
    assert bool(judged(run(OWN, f"GrG {green}, Grr 10, yrr 3, rGr 30, ryr 3"), before)) == is_breach


@pytest.mark.parametrize(
    ("metres", "clearing", "is_breach"), [(30, 22, False), (30, 21, True), (60, 30, False), (60, 29, True)]
)
def test_a_clearance_covers_the_walk_or_stays_as_it_was(metres, clearing, is_breach):
    """At 1.2 m/s the walk takes 25 or 50 s. It had 30 s and 3 s of yellow."""
    own = OWN.replace("Grr 10", "Grr 30")
    shown = run(own, own.replace("Grr 30", f"Grr {clearing}"), own)
    found = judged(shown, run(own, own), standard(program(own), crossing=metres))
    assert found == ([("clearance-too-short", 106)] if is_breach else [])


def test_what_the_own_program_does_is_a_fault_of_its_own_and_no_breach():
    own = "GGr 30, rGr 30, ryr 3"
    by = standard(program(own))
    assert judged(run(own, own), run(own, own), by) == []
    faults = breaches("A", lapses(by, run(own, own), own_too=True))
    assert [(each.code, each.time) for each in faults] == [("conflicting-greens", 0), ("no-yellow", 30)]


def test_a_rough_switch_of_the_scenario_excuses_only_a_switch_and_only_the_links_that_jumped():
    before = run(OWN, "GrG 2, rGr 30, ryr 3", OWN, switches=[68])
    assert judged(run(OWN, "GrG 2, rGr 3, ryr 3", OWN, switches=[68]), before) == []
    assert judged(run(OWN, "rGr 2", OWN, switches=[66, 68]), before) == [("no-yellow", 68)]
    every_cycle = judged(run(OWN, OWN, "GrG 2, rGr 30, ryr 3", OWN), before)
    assert {("no-yellow", 134), ("phase-too-short", 132)} <= set(every_cycle)


def test_a_switch_may_not_jump_as_a_program_would_that_is_always_left_before_its_end():
    transition = program("yrr 3, rGr 30")
    shown = run(OWN, "GrG 20, Grr 10, yrr 3, rGr 9, yrr 3, rGr 30", switches=[108])
    assert judged(shown, by=standard(program(), transition)) == [("no-yellow", 108)]


@pytest.mark.parametrize(
    ("middle", "expected"),
    [
        ("gG 2, Gr 4, yr 3", [("no-yellow", 12)]),
        ("gr 2, Gr 4, yr 3", []),
        ("gr 1, yr 3", [("green-too-short", 10)]),
        ("gr 9, yr 2", [("yellow-too-short", 19)]),
    ],
)
def test_rings_are_judged_link_by_link_with_permissive_greens_too(middle, expected):
    rings = tuple(
        RingPhase(name, ring, 0, state, min_green=5, yellow=3, red=2, coordinated=False)
        for name, ring, state in (("1", 0, "Gr"), ("6", 1, "gr"))
    )
    by = Standard(Signal("A", ()), [Program(adapts=True, rings=rings)], 1.0, foes=())
    assert judged(run("rr 10", middle, "rr 10"), run("rr 10"), by) == expected
