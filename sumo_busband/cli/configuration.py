"""`-c` and `--save-configuration`: options in SUMO's XML style. Paths count from the file's own folder."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any

from lxml import etree

from sumo_busband.cli.arguments import Parser
from sumo_busband.cli.commands import COMMANDS, Command, Given, spellings
from sumo_busband.cli.console import note
from sumo_busband.errors import InputError, nearest
from sumo_busband.options.values import CYCLE, FILES, spell_value
from sumo_busband.runtime.files.output import check_outputs, write_file
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import is_config, relative, setting

ROOT = "busbandConfiguration"


def read_options(command: Command, words: Sequence[str]) -> dict[str, Any]:
    """The command line's options, and for those that it leaves out, the ones in the file of `-c`."""
    given = Parser(command).read(words)
    path, saved = given.get("configuration_file"), {}
    if path and "scenario" in command.options and _is_scenario(path):  # as in `sumo -c`
        saved = {"scenario": given.pop("configuration_file")}
    elif path:
        saved = _read_file(command, path)
    if (
        "plans" in command.options
        and "scenario" in given
        and {"scenario", "net_file"} & {*saved, *given.keys() - {"scenario"}}
    ):
        first = FILES.parse(str(given["scenario"]))  # what stands in the place of INPUT may be the first plan
        if not is_config(first[0]) and xml.root_tag(first[0]) != "net":
            del given["scenario"]
            given["plans"] = (first, *given.get("plans", ()))
    if path and "configuration_file" not in given and "scenario" in given:
        raise InputError(f"'{given['scenario']}' is one argument too many, since -c names the scenario {path}")
    return saved | given


def save_options(command: Command, given: Given) -> None:
    """Writes the options that were given, in the sections of `--help`."""
    path, root, files = given["save_configuration"], etree.Element(ROOT, command=command.name), []

    def from_folder(file: Path) -> Path:
        files.append(file)
        return relative(file, path.parent)

    for heading, section in command.sections.items():
        if names := [name for name in section if name in given]:
            parent = etree.SubElement(root, heading)
            for name in names:
                text = spell_value(_with_paths(given[name], from_folder), ":" if section[name].kind is CYCLE else ",")
                etree.SubElement(parent, name.replace("_", "-"), value=text)
    check_outputs([path], files)
    write_file(path, xml.serialize(root))
    print(f"Wrote {path}. Use it with: {command.prog} -c {path}")


def _is_scenario(path: Path) -> bool:
    """Whether the file configures sumo or netedit, and not this program."""
    root = xml.root_tag(path)
    named_so = root != ROOT and any(suffix in (".sumocfg", ".netecfg") for suffix in path.suffixes)
    return named_so or root in ("sumoConfiguration", "neteditConfiguration")


def _read_file(command: Command, path: Path) -> dict[str, Any]:
    """Of a file that was made for another command, this one takes the options that it shares, but no outputs."""
    root = xml.document(path)
    if not str(root.tag).lower().endswith("configuration"):
        raise InputError(f"{path}: holds <{root.tag}>, not a configuration; -c takes a file of --save-configuration")
    own, known = _names(command), {word for other in COMMANDS.values() for word in _names(other)}
    settings, found = list(_settings(root)), {}
    is_foreign = root.get("command", command.name) != command.name or any(word not in own for word, *_ in settings)
    for word, text, place in settings:
        if word not in known:
            raise InputError(f"{place}: {command.prog} has no option '{word}'; {nearest(word, own)}")
        if word in own and not (is_foreign and own[word] in command.sections["output"]):
            kind = command.options[own[word]].kind
            try:
                found[own[word]] = _with_paths(kind.check(kind.parse(text)), path.parent.joinpath)
            except ValueError as error:
                raise InputError(f"{place}: {word}: {error}") from None
    if unused := [word for word, *_ in settings if own.get(word) not in found]:
        note(f"{path} was made for another command, so these are left out: {', '.join(unused)}.")
    return found


def _names(command: Command) -> dict[str, str]:
    return {word.lstrip("-"): name for name, each in command.options.items() for word in spellings(name, each)}


def _settings(root: xml.Element) -> Iterator[tuple[str, str, str]]:
    """Each option in whatever section: its name, its `value`, `v` or text, and its place."""
    for element in root.iterdescendants("*"):
        if value := setting(element):
            yield str(element.tag), value, xml.place(element)
        elif element.attrib and not {"value", "v"} & set(element.keys()):
            raise xml.fault(element, 'has no value; write value="..."')


def _with_paths(value: object, change: Callable[[Path], Path]) -> object:
    if isinstance(value, tuple):
        return tuple(_with_paths(item, change) for item in value)
    return change(value) if isinstance(value, Path) else value
