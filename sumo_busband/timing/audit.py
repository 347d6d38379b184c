"""The one judge of lights: whether those that a signal showed are safe.

`lapses` finds all that breaks a rule in one run. `caused_by_plan` keeps those that the signal does not have without the
plan, and `breaches` puts them in words, each once.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby
from typing import NamedTuple

from sumo_busband.findings import Breach, Finding
from sumo_busband.rules import GreenLimits
from sumo_busband.signals import SHORTEST_GREEN, Phase
from sumo_busband.timing.limits import LONGEST_RED
from sumo_busband.timing.standard import Standard
from sumo_busband.wording import breaches as say
from sumo_busband.wording.catalogue import CATALOGUE

NEARLY_AS_LONG = 1.25
"""A long red is the plan's doing once it lasts this many times as long as without the plan."""
GREEN = "Gg"

Shown = Sequence[tuple[float, str]]
"""Each state with the time at which it began."""


class Watched(NamedTuple):
    """The lights `shown` in one run until its `end`, and the times of the `switches` from one program to another."""

    shown: Shown
    end: float
    switches: Sequence[float] = ()


class Spell(NamedTuple):
    """The `lights` showed unchanged from `start` to `end`, and then gave way to the `following` ones.

    The last of a run has none that follow. Neither it nor the first `is_whole`, since the run may have cut them.
    """

    lights: str
    following: str
    start: float
    end: float
    is_whole: bool

    @property
    def length(self) -> float:
        return round(self.end - self.start, 3)


class Lapse(NamedTuple):
    """One time that the rule with this `code` was broken, from `start` to `end`, by some `lights` or at some `links`.

    `at_switch` says whether the signal changed its program meanwhile.
    """

    code: str
    start: float
    end: float
    lights: str = ""
    following: str = ""
    links: tuple[int, ...] = ()
    limit: float = 0.0
    at_switch: bool = False

    @property
    def seconds(self) -> float:
        return round(self.end - self.start, 3)

    @property
    def kind(self) -> tuple[str, str, str, tuple[int, ...]]:
        """What it has in common with its repeats."""
        return self.code, self.lights, self.following, self.links

    @property
    def gravity(self) -> float:
        """The seconds by which it misses its limit."""
        return abs(self.seconds - self.limit)


_OF_A_ROUGH_SWITCH = {
    each.code
    for each in (say.wrong_order, say.phase_too_short, say.phase_too_long, say.green_too_short, say.yellow_too_short)
}
"""What any switch of program may cause that takes no heed of the running phase."""


def lapses(standard: Standard, run: Watched, *, own_too: bool = False) -> list[Lapse]:
    """With `own_too`, also the conflicts and missing yellows that stand in the signal's own programs."""
    spells = _spells(run.shown, run.end)
    found = [
        *_conflicts(standard, spells, own_too),
        *_jumps(standard, spells, run.switches, own_too),
        *_link_lapses(standard, spells, run.end),
        *_short_clearances(standard, spells),
    ]
    if not standard.rings:
        found += _phase_lapses(standard, spells)
    return [each._replace(at_switch=any(each.start <= time <= each.end for time in run.switches)) for each in found]


def _spells(shown: Shown, end: float) -> list[Spell]:
    """Of several states at one time, only the last was seen by anyone."""
    changes = [next(same) for _, same in groupby(dict(shown).items(), key=lambda change: change[1])]
    return [
        Spell(lights, following, start, stop, is_whole=index > 0 and bool(following))
        for index, ((start, lights), (stop, following)) in enumerate(
            zip(changes, [*changes[1:], (end, "")], strict=False)
        )
    ]


def _conflicts(standard: Standard, spells: Sequence[Spell], own_too: bool) -> Iterator[Lapse]:
    first_shown = {spell.lights: spell.start for spell in reversed(spells)}
    for lights, time in first_shown.items():
        for pair in standard.conflicts(lights, own_too=own_too):
            yield Lapse(say.conflicting_greens.code, time, time, lights, links=pair)


def _jumps(standard: Standard, spells: Sequence[Spell], switches: Sequence[float], own_too: bool) -> Iterator[Lapse]:
    """A crossing has no yellow. A switch is no program's own step, even where one that is left early would go on so."""
    for spell in spells:
        if own_too or spell.end in switches or spell.following not in standard.steps.get(spell.lights, ()):
            for link, (light, following) in enumerate(zip(spell.lights, spell.following, strict=False)):
                if light in GREEN and following == "r" and link not in standard.walking_times:
                    yield Lapse(say.no_yellow.code, spell.end, spell.end, links=(link,))


def _phase_lapses(standard: Standard, spells: Sequence[Spell]) -> Iterator[Lapse]:
    """Most spells repeat in every cycle, so one that was lawful is not judged again."""
    lawful = set()
    for spell in spells:
        kind = spell.lights, spell.following, spell.end - spell.start, spell.is_whole
        if kind not in lawful:
            found = list(_lapses_of_spell(standard, spell))
            if not found:
                lawful.add(kind)
            yield from found


def _lapses_of_spell(standard: Standard, spell: Spell) -> Iterator[Lapse]:
    """Its state must be one of the own programs', be followed as it is there, and last within its limits."""
    ways = standard.steps.get(spell.lights, {})
    if spell.lights not in standard.states:
        yield Lapse(say.unknown_lights.code, spell.start, spell.start, spell.lights)
    elif spell.following in standard.states and spell.following not in ways:
        yield Lapse(say.wrong_order.code, spell.end, spell.end, spell.lights, spell.following)
    allowed = ways.get(spell.following) or [limits for each in ways.values() for limits in each]
    if not allowed and Phase(spell.length, spell.lights).is_green:
        allowed = [GreenLimits(SHORTEST_GREEN, math.inf)]
    yield from _wrong_length(spell, allowed, standard.tolerance)


def _wrong_length(spell: Spell, allowed: Sequence[GreenLimits], tolerance: float) -> Iterator[Lapse]:
    length = spell.length
    limit = min((limits.nearest(length) for limits in allowed), key=lambda each: abs(each - length), default=length)
    if spell.is_whole and _is_under(length, limit, tolerance):
        yield Lapse(say.phase_too_short.code, spell.start, spell.end, spell.lights, limit=limit)
    elif _is_under(limit, length, tolerance):
        yield Lapse(say.phase_too_long.code, spell.start, spell.end, spell.lights, limit=limit)


def _is_under(seconds: float, limit: float, tolerance: float) -> bool:
    return round(limit - seconds, 3) >= tolerance


def _link_lapses(standard: Standard, spells: Sequence[Spell], end: float) -> Iterator[Lapse]:
    """No red may be too long. Rings skip phases and pair them freely, so there each green and yellow is judged too."""
    for links in _links_alike(spells):
        long_reds = list(_long_reds(spells, links[0]))
        for link in links:
            if long_reds and standard.serves(link):
                for start, stop in long_reds:
                    yield Lapse(say.red_too_long.code, start, stop, links=(link,), limit=LONGEST_RED)
        if standard.rings:
            own_spells = _spells([(spell.start, spell.lights[links[0]].lower()) for spell in spells], end)
            for link in links:
                yield from _ring_lapses(standard, link, own_spells)


def _long_reds(spells: Sequence[Spell], link: int) -> Iterator[tuple[float, float]]:
    """The start and the end of each."""
    start = None
    for spell in spells:
        if spell.lights[link] != "r":
            continue
        if start is None:
            start = spell.start
        if spell.following[link : link + 1] != "r":
            if round(spell.end - start, 3) > LONGEST_RED:
                yield start, spell.end
            start = None


def _links_alike(spells: Sequence[Spell]) -> Iterable[list[int]]:
    """The links, grouped where they always had the same light."""
    groups = defaultdict(list)
    for link, lights in enumerate(zip(*{spell.lights for spell in spells}, strict=False)):
        groups[lights].append(link)
    return groups.values()


def _ring_lapses(standard: Standard, link: int, spells: Sequence[Spell]) -> Iterator[Lapse]:
    """`spells` are those of this one link, with protected and permissive green as one."""
    serving = [phase for phase in standard.rings if phase.state[link : link + 1] in ("G", "g")]
    if not serving:
        return
    rules = {
        "g": (say.green_too_short.code, min(phase.min_green for phase in serving)),
        "y": (say.yellow_too_short.code, min(phase.yellow for phase in serving)),
    }
    for spell in spells:
        if spell.is_whole and spell.lights in rules:
            code, limit = rules[spell.lights]
            if _is_under(spell.length, limit, standard.tolerance):
                yield Lapse(code, spell.start, spell.end, links=(link,), limit=limit)


def _short_clearances(standard: Standard, spells: Sequence[Spell]) -> Iterator[Lapse]:
    """A clearance lasts from the end of a crossing's green until any vehicles are next let go."""
    walking_times = standard.walking_times
    if not walking_times:
        return
    changes = {(spell.lights, spell.following) for spell in spells}
    releasing = {change for change in changes if not _gaining_green(*change) <= walking_times.keys()}
    for link, needed in walking_times.items():
        walk_ended = None
        for spell in spells[:-1]:
            if spell.following[link] in GREEN:
                walk_ended = None
            elif spell.lights[link] in GREEN:
                walk_ended = spell.end
            if walk_ended is not None and (spell.lights, spell.following) in releasing:
                if _is_under(spell.end - walk_ended, needed, standard.tolerance):
                    yield Lapse(say.clearance_too_short.code, walk_ended, spell.end, links=(link,), limit=needed)
                walk_ended = None


def _gaining_green(lights: str, following: str) -> set[int]:
    changes = enumerate(zip(lights, following, strict=False))
    return {link for link, (then, now) in changes if now in GREEN and then not in GREEN}


def caused_by_plan(
    found: Iterable[Lapse], alike: Sequence[Lapse], others: Sequence[Lapse], tolerance: float
) -> Iterator[Lapse]:
    """Those lapses that are new, or graver than without the plan.

    `alike` are those of the scenario alone with its detectors set in the same way, and `others` those of other runs.
    A red is held against the first only, since its length depends on the traffic.
    What a switch of program does without the plan excuses only what a switch does with it.
    """
    known = defaultdict(list)
    for lapse in (*alike, *(each for each in others if each.code != say.red_too_long.code)):
        known[lapse.kind].append(lapse)
    rough = [lapse for lapse in (*alike, *others) if lapse.at_switch and lapse.code in _OF_A_ROUGH_SWITCH]
    for lapse in found:
        may_be_rough = lapse.at_switch and lapse.code in _OF_A_ROUGH_SWITCH
        if may_be_rough and any(_meet(lapse, other, tolerance) for other in rough):
            continue
        if not any(_excuses(before, lapse, tolerance) for before in known[lapse.kind]):
            yield lapse


def _meet(one: Lapse, other: Lapse, tolerance: float) -> bool:
    return one.start <= other.end + tolerance and other.start <= one.end + tolerance


def _excuses(before: Lapse, now: Lapse, tolerance: float) -> bool:
    if now.code == say.red_too_long.code:
        return now.seconds <= NEARLY_AS_LONG * before.seconds
    if before.at_switch and not now.at_switch:
        return False
    return not _is_under(before.gravity, now.gravity, tolerance)


def breaches(signal: str, found: Iterable[Lapse]) -> list[Breach]:
    """The gravest lapse of each kind, in order of time. Links that lapse together share one breach."""
    gravest: dict[object, Lapse] = {}
    for lapse in sorted(found, key=lambda lapse: (-lapse.gravity, lapse.start)):
        gravest.setdefault(lapse.kind, lapse)
    together = defaultdict(list)
    for lapse in gravest.values():
        together[lapse._replace(links=(), at_switch=False)].append(lapse.links)
    worded = [Breach(lapse.start, _finding(signal, lapse, sorted(links))) for lapse, links in together.items()]
    return sorted(worded, key=lambda breach: (breach.time, list(CATALOGUE).index(breach.code), breach.message))


def _finding(signal: str, lapse: Lapse, links: Sequence[tuple[int, ...]]) -> Finding:
    wording = CATALOGUE[lapse.code]
    values = {
        "signal": signal,
        "time": lapse.start,
        "lights": lapse.lights,
        "following": lapse.following,
        "links": tuple(link for each in links for link in each),
        "pairs": tuple(links),
        "seconds": lapse.seconds,
        "limit": round(lapse.limit, 3),
    }
    return wording(**{name: values[name] for name in wording.value_names})
