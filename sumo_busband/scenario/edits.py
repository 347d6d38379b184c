"""Edits to a plan's timings that SUMO does not follow, and the command that mends them."""

import os
import shlex
import subprocess
from collections.abc import Iterable, Sequence
from dataclasses import replace
from pathlib import Path

from sumo_busband.errors import InputError
from sumo_busband.findings import Finding
from sumo_busband.options.values import spell
from sumo_busband.scenario.plan_reader import has_element, periods_of, read_signals
from sumo_busband.scenario.reader import NO_END, Scenario
from sumo_busband.sumo.config import Setup, read_config
from sumo_busband.wording.rules import REBUILD, free_signal_ignores_edit, rules_ignore_edit


def edits_among(findings: Iterable[Finding]) -> list[Finding]:
    return [each for each in findings if each.code in (rules_ignore_edit.code, free_signal_ignores_edit.code)]


def ignored_edits(scenario: Scenario, paths: Sequence[Path]) -> list[Finding]:
    """Those in any program that these files run. Their messages spell out the command for these very files."""
    if not has_element(paths, "param"):  # which every program has that rules or a cycle hold to its timings
        return []
    network = scenario.network
    found: list[Finding] = []
    for begin, end in periods_of(scenario, [paths]) or [(network.begin, network.end)]:
        _, findings = read_signals(scenario, paths, begin, end)
        found += [each for each in edits_among(findings) if each not in (*network.findings, *found)]
    if not found:
        return []
    command = _rebuilding_command(scenario, paths)
    return [replace(each, message=each.message.replace(REBUILD, command)) for each in found]


def _rebuilding_command(scenario: Scenario, paths: Sequence[Path]) -> str:
    stem, dot, suffixes = paths[-1].name.removesuffix(".gz").partition(".")
    rebuilt = paths[-1].with_name(f"{stem}-rebuilt{dot}{suffixes}")
    words = ["sumo-busband", "rebuild", str(scenario.config or scenario.net_file), _listed(paths), "-o", str(rebuilt)]
    already_said = _input_options(_as_configured(scenario))
    for flag, value in _input_options(scenario.setup).items():
        if value != already_said[flag]:
            words += [flag, value]
    return subprocess.list2cmdline(words) if os.name == "nt" else shlex.join(words)


def _as_configured(scenario: Scenario) -> Setup:
    """What the command's INPUT says by itself."""
    if scenario.config is None:
        return Setup(scenario.net_file)
    try:
        return read_config(scenario.config, None)
    except InputError:  # it names no network
        return replace(read_config(scenario.config, scenario.net_file), net_file=Path())


def _input_options(setup: Setup) -> dict[str, str]:
    return {
        "-n": str(setup.net_file),
        "-r": _listed(setup.route_files),
        "-a": _listed(setup.additional_files),
        "-b": spell(setup.begin),
        "-e": spell(NO_END if setup.end is None else setup.end),
    }


def _listed(paths: Iterable[Path]) -> str:
    return ",".join(map(str, paths))
