"""Judges a plan by the lights that plain SUMO shows with traffic. It shares no code with the product's own check."""

import math
import subprocess
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from itertools import groupby, pairwise
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from sumo_busband.sumo.binaries import binary, environment

SETTLING_CYCLES = 4
RIGHT_OF_WAY = {"G": 2, "g": 1}
PLAIN_OUTPUT = "--output-prefix", "", "--human-readable-time", "false", "--precision", "3"


class SumoError(Exception):
    """One of SUMO's programs has failed, and said this. One that crashed says nothing."""


class Light(NamedTuple):
    time: float
    program: str
    state: str


def run(program: str, folder: Path, *words: object) -> None:
    command = [binary(program), "-W", "-X", "never", *map(str, words)]
    done = subprocess.run(command, cwd=folder, env=environment(), capture_output=True, text=True)
    if done.returncode:
        raise SumoError(" ".join(done.stderr.split())[:300])


class Observer:
    """One scenario, whose files are plain XML beside its configuration, and its lights without a plan."""

    def __init__(self, config: Path) -> None:
        self.config = config
        self.options = {each.tag: each.get("value") for each in ElementTree.parse(config).iter() if each.get("value")}
        self.begin, self.end = float(self.options.get("begin", 0)), float(self.options["end"])
        self.step = float(self.options.get("step-length", 1))
        roots = [ElementTree.parse(config.parent / self.options[name]) for name in ("net-file", "additional-files")]
        logics = (logic for root in roots for logic in root.iter("tlLogic") if logic.find("phase") is not None)
        self.programs = {(logic.get("id"), logic.get("programID")): logic for logic in logics}
        clocks = {waut.get("id"): [float(each.get("time")) for each in waut] for waut in roots[1].iter("WAUT")}
        self.due = {each.get("junctionID"): clocks[each.get("wautID")] for each in roots[1].iter("wautJunction")}
        self.links = defaultdict(list)
        for way in (way for way in roots[0].iter("connection") if way.get("tl")):
            self.links[way.get("tl"), way.get("from"), way.get("to")].append(int(way.get("linkIndex")))
        self.before = self.lights()

    def lights(self, *plans: Path) -> dict[str, list[Light]]:
        folder = self.config.parent
        (folder / "probe").write_text('<additional><timedEvent type="SaveTLSSwitchStates" dest="seen"/></additional>')
        files = ",".join([self.options["additional-files"], *map(str, plans), "probe"])
        run("sumo", folder, "-c", self.config.name, "-a", files, "--no-step-log", *PLAIN_OUTPUT)
        seen = defaultdict(list)
        for line in (folder / "seen").read_text(encoding="utf-8").splitlines():
            if "<tlsState " in line:  # SUMO does not escape a phase's name, so this need not be XML
                time, signal, program, _, state = line.split('"')[1:10:2]
                seen[signal].append(Light(float(time), program, state))
        return seen

    def faults(self, plan: Path, results: Mapping, routes: Mapping[str, Sequence[str]]) -> list[str]:
        """All that is wrong with a plan and its JSON. `routes` are the edges of each bus line."""
        try:
            after = self.lights(plan)
        except SumoError as error:
            return [f"does not load: {error}"]
        found = []
        if "mesosim" in self.options and "meso-junction-control" not in self.options and after != self.before:
            found.append("has no effect: the traffic ignores the signals")
        for signal, seen in after.items():
            running = self.programs.get((signal, self.before[signal][-1].program))
            if running is not None and running.get("type") == "NEMA":
                found += [f"breach: {signal} {what}" for what in _ring_breaches(running, seen, self.step)][:1]
            elif seen != self.before[signal]:
                unplanned = {what for _, what in self._breaches(signal, self.before[signal])}
                breaches = (each for each in self._breaches(signal, seen) if each[1] not in unplanned)
                found += [f"breach: at {time:g} s, {signal} {what}" for time, what in breaches][:1]
        for period in results.get("periods") or [results]:
            span = period.get("begin", self.begin), period.get("end", self.end)
            for signal in (signal for signal in period["signals"] if signal["control"] != "actuated"):
                moments = list(self._moments(signal, after[signal["id"]], *span))
                found += [*self._missed_bands(signal, period["lines"], routes, moments)][:1]
                found += [*self._other_timings(signal, moments)][:1]
        return found

    def _moments(self, signal: Mapping, seen: list[Light], begin: float, end: float) -> Iterator[tuple[float, str]]:
        """Each step at which the stated timings must hold: where the period's main program ran, once in step.

        That ends when the plan starts to lead back for the scenario's next switch, however long its procedure waits.
        """
        starts = [now for then, now in pairwise([None, *self.before[signal["id"]]]) if not then or then[1] != now[1]]
        spells = defaultdict(list)
        for first, following in pairwise([*starts, Light(math.inf, "", "")]):
            if (start := max(first.time, begin)) < (stop := min(following.time, end)):
                spells[first.program].append((start, stop))
        times = [light.time for light in seen]
        for start, stop in max(spells.values(), key=lambda own: sum(stop - start for start, stop in own)):
            settled, cycle = start + SETTLING_CYCLES * signal["cycle"], signal["cycle"]
            first = math.ceil((settled + (signal["offset"] - settled) % cycle) / self.step) + 1
            stop = min([stop, *(time for time in self.due.get(signal["id"], ()) if time > start)])
            if stop < end and signal["changed"]:
                stop -= SETTLING_CYCLES * cycle
            for time in (number * self.step for number in range(first, int(stop / self.step))):
                yield time, seen[bisect_right(times, time) - 1].state

    def _missed_bands(self, signal: Mapping, lines: Sequence, routes: Mapping, moments: Sequence) -> Iterator[str]:
        """A car path's links are not known here, so some link must be green throughout its band."""
        name, every_link = signal["id"], [[link] for link in range(len(signal["phases"][0]["state"]))]
        for line, passage in ((one, each) for one in lines for each in one["passages"] if each["signal"] == name):
            turns = pairwise(routes.get(line["id"].partition("~")[0], ()) if line["buses_per_hour"] else ())
            own = [link for turn in turns for link in self.links[(name, *turn)]]
            inside = [
                (time, state)
                for time, state in moments
                if self.step <= (time - passage["band_start"]) % signal["cycle"] <= passage["band_width"] - self.step
            ]
            reds = (
                [time for time, state in inside if not any(state[link] in "GgsoO" for link in links)]
                for links in ([own] if own else every_link)
            )
            if red := min(reds, key=len):
                yield f"band on red: at {red[0]:g} s, line {line['id']} at {name}"

    def _other_timings(self, signal: Mapping, moments: Sequence) -> Iterator[str]:
        def stated(time: float) -> str:
            left = (time - signal["offset"]) % signal["cycle"]
            return next((p["state"] for p in signal["phases"] if (left := left - p["duration"]) < 0), "")

        if signal["control"] == "fixed" and not signal.get("priority"):
            for time, state in moments:
                if all(state != stated(time + shift) for shift in (0, self.step, -self.step)):
                    yield f"other timings: at {time:g} s, {signal['id']} shows {state} for {stated(time)}"

    def _breaches(self, signal: str, seen: list[Light]) -> Iterator[tuple[float, str]]:
        """Lights are not judged across a switch that the scenario itself makes, which may jump."""
        own = self.before[signal]
        jumps = [own[0], *(now for then, now in pairwise(own) if then.program != now.program)]
        names = {light.program for light in own}
        lawful = [
            step for name in names if (signal, name) in self.programs for step in steps(self.programs[signal, name])
        ]
        shown, longest_red = [], max(180.0, 1.25 * _longest_red(own, self.end))
        for then, now in pairwise([seen[0], *seen]):
            if then.program != now.program and any(
                abs(now.time - jump.time) <= 2 * self.step or now.program == jump.program for jump in jumps[1:]
            ):
                shown = []
            if not shown or shown[-1].state != now.state:
                shown.append(now)
                if len(shown) > 2:  # the first may have been joined midway
                    last, lasted = shown[-2], now.time - shown[-2].time
                    ranges = [step[2:] for step in lawful if step[:2] == (last.state, now.state)]
                    if not ranges:
                        yield now.time, f"follows {last.state} with {now.state}"
                    elif not any(low - self.step < lasted < high + self.step for low, high in ranges):
                        yield last.time, f"shows {last.state} for {lasted:g} s, outside {ranges[0]}"
        if (red := _longest_red(seen, self.end)) > longest_red:
            yield self.end, f"has kept a link red for {red:g} s"


def _ring_breaches(logic: ElementTree.Element, seen: list[Light], step: float) -> Iterator[str]:
    """A NEMA controller may skip phases, so it is held to each link's shortest green and its yellow."""
    for phase in logic.iter("phase"):
        for link in (link for link, light in enumerate(phase.get("state")) if light == "G"):
            changes = [next(same) for _, same in groupby(seen, lambda light, link=link: light.state[link].lower())]
            for now, then in pairwise(changes[1:]):
                least = {"g": phase.get("minDur"), "y": phase.get("yellow")}.get(now.state[link].lower(), 0)
                if then.time - now.time <= float(least) - step:
                    yield f"shows link {link} '{now.state[link]}' for {then.time - now.time:g} s at {now.time:g} s"


def _longest_red(seen: list[Light], end: float) -> float:
    """Among the links that get green at all."""
    longest = 0.0
    for link in range(len(seen[0].state)):
        since, reds = None, []
        for light in seen:
            if light.state[link] == "r":
                since = light.time if since is None else since
            elif since is not None:
                reds, since = [*reds, light.time - since], None
        longest = max([longest, *reds, end - since if reds and since is not None else 0.0])
    return longest


def steps(logic: ElementTree.Element) -> Iterator[tuple[str, str, float, float]]:
    """Each state, one that may follow it, and the least and most seconds for which it may show before that."""
    phases = logic.findall("phase")

    def following(index: int) -> list[int]:
        return [int(word) for word in phases[index].get("next", str((index + 1) % len(phases))).split()]

    def run_from(index: int, is_clearance: bool, low: float, high: float, path: set[int]) -> Iterator[tuple]:
        least, most = _limits(phases[index], logic.get("type", "static") != "static", is_clearance)
        low, high, state = (
            low + least,
            math.inf if index in following(index) else high + most,
            phases[index].get("state"),
        )
        for then in set(following(index)) - path:
            if phases[then].get("state") == state:
                yield from run_from(then, is_clearance, low, high, path | {then})
            else:
                yield state, phases[then].get("state"), low, high

    for before, index in ((now, then) for now in range(len(phases)) for then in following(now)):
        if (old := phases[before].get("state")) != (new := phases[index].get("state")):
            gains = any(RIGHT_OF_WAY.get(b, 0) > RIGHT_OF_WAY.get(a, 0) for a, b in zip(old, new, strict=True))
            yield from run_from(index, not gains, 0.0, 0.0, {index})


def _limits(phase: ElementTree.Element, adapts: bool, is_clearance: bool) -> tuple[float, float]:
    given = {name: float(phase.get(name)) for name in ("duration", "minDur", "maxDur") if name in phase.attrib}
    duration, lights = given.pop("duration"), set(phase.get("state"))
    if adapts and given:
        return given.get("minDur", duration), max(given.get("minDur", duration), given.get("maxDur", math.inf))
    is_green = lights & set("Gg") and not lights & set("yYu")
    if not is_green or ("minDur" not in given and duration < 6) or given.get("minDur", 0) == given.get("maxDur"):
        return duration, duration
    return min(duration, given.get("minDur", 20 if is_clearance else 5)), max(duration, given.get("maxDur", math.inf))
