"""`corridor`: build a scenario from an arterial's numbers."""

import shlex
from pathlib import Path

from sumo_busband.builder.arterial import NAME
from sumo_busband.builder.corridor_file import read_corridor
from sumo_busband.builder.traffic import scenario_files
from sumo_busband.cli.commands import PROGRAM, CorridorOutputs, Given
from sumo_busband.errors import InputError
from sumo_busband.runtime.files.output import check_outputs
from sumo_busband.wording.words import count, number


def run(given: Given) -> None:
    if "corridor" not in given:
        raise InputError("no corridor was given; name a .toml file, or see --help")
    source: Path = given["corridor"]
    folder = CorridorOutputs.among(given).output_folder or Path(source.stem)
    arterial, defaulted = read_corridor(source)
    stops = arterial.bus_stops()  # a stop that does not fit the street is refused here, before a folder is made
    _make_folder(folder)
    check_outputs(scenario_files(folder, NAME), [source, given.get("configuration_file")])
    config = arterial.write(folder)

    length = number(arterial.end - arterial.start, digits=0)
    print(f"Built {count(len(arterial.signals), 'signal')} and {count(len(stops), 'stop')} on {length} m of street.")
    if defaulted:
        assumed = ", ".join(f"{name} = {value}" for name, value in defaulted.items())
        print(f"Left out, and so assumed: {assumed}.")
    print(f"\nWrote {config} and its files. To plan it:\n  {PROGRAM} {shlex.quote(str(config))}")


def _make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder ({error.strerror}); choose another with -o") from None
