"""The ways in which lights can be unsafe. docs/checking.md has the rule behind each."""

from sumo_busband.wording.catalogue import Names, finding
from sumo_busband.wording.words import in_series, number, runs_of

NAMED_PAIRS = 4
"""Of conflicting links, in one sentence."""


def _at(names: Names, signal: str, time: float) -> str:
    return f"at {round(time, 3):.10g} s, signal {names.signal(signal)}"


def _links(links: tuple[int, ...]) -> str:
    return f"link {links[0]}" if len(links) == 1 else f"links {runs_of(links)}"


@finding("warning", about="signal")
def conflicting_greens(names: Names, signal: str, time: float, lights: str, pairs: tuple[tuple[int, int], ...]) -> str:
    named = [f"{one} with {other}" for one, other in pairs[:NAMED_PAIRS]]
    if len(pairs) > NAMED_PAIRS:
        named.append(f"{len(pairs) - NAMED_PAIRS} more")
    return f"{_at(names, signal, time)} shows {lights}, with right of way for links that conflict: {in_series(named)}"


@finding("warning", about="signal")
def no_yellow(names: Names, signal: str, time: float, links: tuple[int, ...]) -> str:
    return f"{_at(names, signal, time)} takes {_links(links)} from green to red with no yellow"


@finding("warning", about="signal")
def unknown_lights(names: Names, signal: str, time: float, lights: str) -> str:
    return f"{_at(names, signal, time)} shows {lights}, which is no phase of the scenario's own programs"


@finding("warning", about="signal")
def wrong_order(names: Names, signal: str, time: float, lights: str, following: str) -> str:
    return f"{_at(names, signal, time)} goes from {lights} to {following}, which the scenario's own programs never do"


@finding("warning", about="signal")
def phase_too_short(names: Names, signal: str, time: float, lights: str, seconds: float, limit: float) -> str:
    return f"{_at(names, signal, time)} shows {lights} for {seconds:g} s, where at least {limit:g} s is required"


@finding("warning", about="signal")
def phase_too_long(names: Names, signal: str, time: float, lights: str, seconds: float, limit: float) -> str:
    return f"{_at(names, signal, time)} shows {lights} for {seconds:g} s, where at most {limit:g} s is allowed"


@finding("warning", about="signal")
def green_too_short(
    names: Names, signal: str, time: float, links: tuple[int, ...], seconds: float, limit: float
) -> str:
    return (
        f"{_at(names, signal, time)} gives {_links(links)} a green of {seconds:g} s, under the minimum of {limit:g} s"
    )


@finding("warning", about="signal")
def yellow_too_short(
    names: Names, signal: str, time: float, links: tuple[int, ...], seconds: float, limit: float
) -> str:
    return f"{_at(names, signal, time)} gives {_links(links)} a yellow of {seconds:g} s, in place of {limit:g} s"


@finding("warning", about="signal")
def red_too_long(names: Names, signal: str, time: float, links: tuple[int, ...], seconds: float, limit: float) -> str:
    return (
        f"{_at(names, signal, time)} starts a red of {seconds:g} s for {_links(links)}, over the limit of {limit:g} s"
    )


@finding("warning", about="signal")
def clearance_too_short(
    names: Names, signal: str, time: float, links: tuple[int, ...], seconds: float, limit: float
) -> str:
    return (
        f"{_at(names, signal, time)} ends the walk of {_links(links)} and lets vehicles go {seconds:g} s later, "
        f"though crossing takes {number(limit)} s"
    )
