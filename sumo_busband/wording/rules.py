"""Signals that have switching rules or a schedule already, and those that can have no rules. Times are seconds."""

from collections.abc import Iterable
from typing import Literal

from sumo_busband.wording.catalogue import Names, finding
from sumo_busband.wording.words import count, in_series

REBUILD = "sumo-busband rebuild INPUT PLAN -o FILE"


@finding("warning", about="signal")
def rules_ignore_edit(
    names: Names,
    signal: str,
    place: str,
    stated: tuple[float, ...],
    running: tuple[float, ...] | None,
    held_by: Literal["switching rules", "latestEnd times"],
) -> str:
    """The figures are those of the greens. `running` is None where the edit leaves the signal with no steady cycle."""
    shown = f"runs {_split(running)}" if running else "cannot hold them to a cycle"
    return (
        f"{place}: signal {names.signal(signal)} states greens of {_split(stated)}, but SUMO {shown}, since its "
        f"{held_by} were written for other timings. To rebuild them around the edit: {REBUILD}"
    )


@finding("warning", about="signal")
def free_signal_ignores_edit(
    names: Names, signal: str, place: str, stated: tuple[float, ...], written: tuple[float, ...]
) -> str:
    return (
        f"{place}: signal {names.signal(signal)} states greens of {_split(stated)} in place of {_split(written)}, "
        f"but it runs free, so SUMO takes no notice. Edit their minDur and maxDur instead, and then: {REBUILD}"
    )


@finding("warning", about="signal")
def priority_cut_for_waits(names: Names, signal: str, extension: float, truncation: float) -> str:
    return (
        f"Signal {names.signal(signal)} now ends a green at most {extension:g} s late or {truncation:g} s early for a "
        "bus. Under the edited timings, more would make a wait too long, or leave no time to get back into step."
    )


@finding("warning", about="signals")
def rules_kept(names: Names, signals: tuple[str, ...], flags: tuple[str, ...]) -> str:
    verb = "is" if len(flags) == 1 else "are"
    return (
        f"{in_series(flags)} {verb} ignored at {count(len(signals), 'signal')} ({names.signal(signals[0])} first), "
        "where the greens and switching rules of an earlier plan stay. To plan them anew, leave that plan's file out "
        "of the scenario."
    )


@finding("warning")
def detectors_are_blind(names: Names, flags: tuple[str, ...]) -> str:
    verb = "does" if len(flags) == 1 else "do"
    return (
        f"{in_series(flags)} {verb} nothing here: under mesosim detectors see no vehicle, so no signal gets switching "
        "rules. Take mesosim out of the configuration to plan them."
    )


@finding("warning", about="signals")
def plan_yields_to_schedule(names: Names, signals: tuple[str, ...], cycles: int) -> str:
    return (
        f"The scenario's own WAUT switches {count(len(signals), 'planned signal')} ({names.signal(signals[0])} first). "
        f"The plan takes up to {cycles} cycles to lead back before each switch and to take over after it, so the "
        "predicted delays and the bands hold only in between."
    )


def _split(greens: Iterable[float]) -> str:
    return "/".join(f"{seconds:g}" for seconds in greens) + " s"
