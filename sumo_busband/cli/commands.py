"""The commands, and the options that each takes. Nothing here loads a heavy library, so `--help` is quick."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from sumo_busband.errors import InputError
from sumo_busband.options import (
    Banding,
    Conditions,
    Execution,
    Focus,
    Inputs,
    ModelExport,
    Option,
    Options,
    OptionSet,
    Refining,
    Sample,
    Schedule,
    option,
)
from sumo_busband.options.values import FILE, FILES, SWITCH, ValueKind, positive, words

PROGRAM = "sumo-busband"
PLANS = ValueKind("PLAN", lambda text: tuple(map(FILES.parse, text.split(";"))))
"""Several plans, each of one or more files. A saved configuration parts the plans by semicolons."""

Given = Mapping[str, Any]
"""The options that the user gave, by name."""


@dataclass(frozen=True, kw_only=True)
class JsonOutput(OptionSet):
    json: Path | None = option(FILE, None, "the results, for programs")

    @property
    def files(self) -> list[Path]:
        """Those that are to be written."""
        paths = [getattr(self, name) for name, declared in self.declared().items() if declared.kind is FILE]
        return [path for path in paths if path is not None]


@dataclass(frozen=True, kw_only=True)
class ReportOutput(JsonOutput):
    report: Path | None = option(FILE, None, "an HTML report that opens offline")


@dataclass(frozen=True, kw_only=True)
class DrawingOutputs(ReportOutput):
    plot: Path | None = option(FILE, None, "a time-space diagram, as .svg, .png or .pdf")
    plot_line: str | None = option(words("ID"), None, "the line that --plot draws (default: the busiest)")
    timing_sheet: Path | None = option(FILE, None, "old and new timings of each signal, as CSV")


@dataclass(frozen=True, kw_only=True)
class PlanOutputs(ModelExport, DrawingOutputs):
    output_file: Path = option(FILE, Path("busband.add.xml"), "the plan", "-o", "--output")
    net_output: Path | None = option(FILE, None, "the network with the plan in it, for netedit")
    config_output: Path | None = option(FILE, None, "a .sumocfg that runs the scenario under the plan")


@dataclass(frozen=True, kw_only=True)
class ValidateOutputs(ReportOutput):
    csv: Path | None = option(FILE, None, "one row a plan, for spreadsheets")


@dataclass(frozen=True, kw_only=True)
class RebuildOutputs(OptionSet):
    output_file: Path | None = option(FILE, None, "the rebuilt plan", "-o", "--output")

    @property
    def files(self) -> list[Path]:
        return [self.output_file] if self.output_file else []


@dataclass(frozen=True, kw_only=True)
class Checking(OptionSet):
    walking_speed: float = option(
        positive("V"), Options.walking_speed, "the speed in m/s at which a crossing must be cleared"
    )


@dataclass(frozen=True, kw_only=True)
class StudyOutputs(ReportOutput):
    output_file: Path | None = option(FILE, None, "one row a run, as CSV (default: FILE.csv here)", "-o", "--csv")
    store: Path | None = option(
        ValueKind("FOLDER", Path), None, "keeps finished runs (default: the table's name, ending in .runs)"
    )


@dataclass(frozen=True, kw_only=True)
class CorridorOutputs(OptionSet):
    output_folder: Path | None = option(ValueKind("FOLDER", Path), None, "where the scenario goes", "-o", "--output")


@dataclass(frozen=True, kw_only=True)
class _CorridorFile(OptionSet):
    corridor: Path | None = option(FILE, None, "the arterial's numbers", positional="FILE.toml")


@dataclass(frozen=True, kw_only=True)
class _Plans(OptionSet):
    plans: tuple[tuple[Path, ...], ...] = option(
        PLANS, (), "an additional file, or several joined by commas", positional="PLAN"
    )


@dataclass(frozen=True, kw_only=True)
class _StudyFile(OptionSet):
    study: Path | None = option(FILE, None, "the study file", positional="FILE.toml")


@dataclass(frozen=True, kw_only=True)
class _Validating(OptionSet):
    validate: bool = option(SWITCH, False, "simulate the plan against the existing timings afterwards")


@dataclass(frozen=True, kw_only=True)
class _General(OptionSet):
    verbose: bool = option(SWITCH, False, "name each step, and shorten no list", "-v")


GENERAL: dict[str, tuple[type[OptionSet], ...]] = {"general": (_General,)}


class Command(NamedTuple):
    """`sets` are its options, under the headings of `--help` and of a saved configuration."""

    name: str
    job: str
    usage: str
    sets: Mapping[str, tuple[type[OptionSet], ...]]

    @property
    def prog(self) -> str:
        """How the command is typed."""
        return PROGRAM if self is MAIN_COMMAND else f"{PROGRAM} {self.name}"

    @property
    def sections(self) -> dict[str, dict[str, Option]]:
        """The options by heading and name. One that several sets share stands under the first heading."""
        sections: dict[str, dict[str, Option]] = {}
        placed: set[str] = set()
        for heading, option_sets in {**self.sets, **GENERAL}.items():
            options: dict[str, Option] = {}
            for option_set in option_sets:
                options |= option_set.declared()
            sections[heading] = {name: declared for name, declared in options.items() if name not in placed}
            placed.update(options)
        return sections

    @property
    def options(self) -> dict[str, Option]:
        return {name: declared for section in self.sections.values() for name, declared in section.items()}


_SIMULATION = Sample, Execution, Conditions
COMMANDS = {
    command.name: command
    for command in (
        Command(
            "plan",
            "Plan signal timings that carry buses through on green, and write them as SUMO programs.",
            "[COMMAND] INPUT",
            {
                "input": (Inputs,),
                "output": (PlanOutputs,),
                "model": (Options, Schedule),
                "checking": (Refining, _Validating),
                "simulation": _SIMULATION,
            },
        ),
        Command(
            "inspect",
            "Show what was read: lines, signals, greens, distances, stops, dwell and flows.",
            "INPUT",
            {"input": (Inputs,), "output": (JsonOutput,)},
        ),
        Command(
            "validate",
            "Simulate the scenario as it stands and under each plan, whoever made it.",
            "INPUT [PLAN ...]",
            {
                "input": (Inputs, _Plans),
                "output": (ValidateOutputs,),
                "model": (Banding, Schedule),
                "simulation": _SIMULATION,
            },
        ),
        Command(
            "report",
            "Draw the bands, diagrams and sheets of any timings, with no search and no traffic run.",
            "INPUT [PLAN]",
            {"input": (Inputs, _Plans), "output": (DrawingOutputs,), "model": (Focus,)},
        ),
        Command(
            "check",
            "Judge the lights of any plan against the scenario's own, with no traffic run. Status 3 on a breach.",
            "INPUT [PLAN]",
            {"input": (Inputs, _Plans), "output": (JsonOutput,), "model": (Checking,)},
        ),
        Command(
            "rebuild",
            "Write an edited plan again, with its switching rules rebuilt around the edited timings.",
            "INPUT PLAN -o FILE",
            {"input": (Inputs, _Plans), "output": (RebuildOutputs,)},
        ),
        Command(
            "corridor",
            "Build a scenario from an arterial's distances, greens and counts.",
            "FILE.toml -o FOLDER",
            {"input": (_CorridorFile,), "output": (CorridorOutputs,)},
        ),
        Command(
            "study",
            "Run a grid of scenarios, models, demand levels, dwell spreads and seeds.",
            "FILE.toml",
            {"input": (_StudyFile,), "output": (StudyOutputs,), "simulation": (Execution,)},
        ),
    )
}
"""Each is a module of this package with `run(given)`."""
MAIN_COMMAND = COMMANDS["plan"]
"""The command that runs when none is named."""


def one_plan(given: Given, if_several: str) -> tuple[Path, ...]:
    """The files of the plan that was given, or none. `if_several` is the error for more plans than one."""
    plans: tuple[tuple[Path, ...], ...] = given.get("plans", ())
    if len(plans) > 1:
        raise InputError(if_several)
    return plans[0] if plans else ()


def spellings(name: str, declared: Option) -> tuple[str, ...]:
    """The flags of an option, with the short ones first."""
    flags = [f"--{name.replace('_', '-')}", *declared.flags]
    return tuple(sorted(flags, key=lambda flag: flag.startswith("--")))
