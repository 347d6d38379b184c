"""Programs of ours whose durations were edited, while their rules or their latestEnd times still hold the old ones."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from sumo_busband.findings import Finding
from sumo_busband.signals import Signal
from sumo_busband.sumo import xml
from sumo_busband.sumo.logics import EDITED, ProgramSource, stated_durations
from sumo_busband.sumo.plan_file import PROGRAM_ID
from sumo_busband.sumo.rule_reader import greens_of
from sumo_busband.timing.cycles import at_latest_ends
from sumo_busband.wording.rules import rules_ignore_edit

SMALLEST_EDIT = 0.15
"""Seconds. The ends of phases are worked out to a tenth, so a smaller difference is none."""


def as_it_is_held(signal: Signal, logic: xml.Element, programs: Iterable[xml.Element]) -> Signal:
    """A coordinated program of ours with the durations that SUMO shows, and locked if it states others.

    A plan may also have copied one of the signal's other `programs`, whose durations need not be meant to run.
    """
    is_ours = logic.get("programID", "").startswith(PROGRAM_ID)
    if not is_ours or not signal.adapts_within_cycle or signal.rules or signal.skips_phases:
        return signal
    others = (other for other in programs if not other.get("programID", "").startswith(PROGRAM_ID))
    if any(_times(other) == _times(logic) for other in others):
        return signal
    held = at_latest_ends(signal)
    edits = (abs(shown - stated) for shown, stated in zip(held.durations, stated_durations(logic), strict=True))
    return replace(held, locked=EDITED) if max(edits) > SMALLEST_EDIT else signal


def _times(logic: xml.Element) -> list[float]:
    """What says when its phases end."""
    return [xml.time(phase, key, -1.0) for phase in logic.iterchildren("phase") for key in ("earliestEnd", "latestEnd")]


def ignored_edits(signal: Signal, logic: xml.Element) -> Iterator[Finding]:
    """Where the greens that the signal's program states are not those that SUMO runs."""
    if logic.find("condition") is not None:
        if ruled := ProgramSource.parse(signal.source).ruled:
            yield from ruled.ignored_edits(xml.place(logic))
    elif signal.locked == EDITED:
        stated = greens_of(signal.with_durations(stated_durations(logic)))
        if stated != greens_of(signal):
            yield rules_ignore_edit(signal.id, xml.place(logic), stated, greens_of(signal), held_by="latestEnd times")
