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
    stops = arterial.bus_stops()  # the last of the file's faults show only once the streets are built
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        raise InputError(f"{folder}: cannot be made a folder ({error.strerror}); choose another with -o") from None
    check_outputs(scenario_files(folder, NAME), [source, given.get("configuration_file")])
    config = arterial.write(folder)
    parts = count(len(arterial.signals), "signal"), count(len(stops), "stop"), number(arterial.end - arterial.start, 0)
    print("Built {} and {} on {} m of street.".format(*parts))
    if defaulted:
        print(f"Left out, and so assumed: {', '.join(f'{name} = {value}' for name, value in defaulted.items())}.")
    print(f"\nWrote {config} and its files. To plan it:\n  {PROGRAM} {shlex.quote(str(config))}")
