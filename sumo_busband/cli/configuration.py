"""`-c` and `--save-configuration`: options in SUMO's XML style. Paths count from the file's own folder."""

from collections.abc import Callable, Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from lxml import etree

from sumo_busband.cli.arguments import Parser
from sumo_busband.cli.commands import COMMANDS, Command, Given, spellings
from sumo_busband.cli.console import note
from sumo_busband.errors import InputError, nearest
from sumo_busband.options.values import CYCLE, FILES, ValueKind, spell_value
from sumo_busband.runtime.files.output import check_outputs, write_file
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import is_config, relative, setting

ROOT = "busbandConfiguration"


class _Setting(NamedTuple):
    """One option as a file spells it, and the `place` in that file."""

    word: str
    text: str
    place: str


def read_options(command: Command, words: Sequence[str]) -> dict[str, Any]:
    """The command line's options, and for those that it leaves out, the ones in the file of `-c`."""
    given = Parser(command).read(words)
    path = given.get("configuration_file")
    names_scenario = path is not None and "scenario" in command.options and _is_scenario(path)  # as in `sumo -c`
    saved = {}
    if names_scenario:
        saved["scenario"] = given.pop("configuration_file")
    elif path:
        saved = _read_file(command, path)
    has_other_input = "scenario" in saved or "net_file" in saved or "net_file" in given
    if "plans" in command.options and "scenario" in given and has_other_input:
        given = _with_input_as_plan(given)
    if names_scenario and "scenario" in given:
        raise InputError(f"'{given['scenario']}' is one argument too many, since -c names the scenario {path}")
    return saved | given


def _with_input_as_plan(given: dict[str, Any]) -> dict[str, Any]:
    """Where an option names the scenario, the word in the place of INPUT is the first plan, unless it cannot be one."""
    files = FILES.parse(str(given["scenario"]))
    if is_config(files[0]) or xml.root_tag(files[0]) == "net":
        return given
    others = {name: value for name, value in given.items() if name != "scenario"}
    return others | {"plans": (files, *given.get("plans", ()))}


def save_options(command: Command, given: Given) -> None:
    """Writes the options that were given, in the sections of `--help`."""
    path = given["save_configuration"]
    named_files = []

    def from_folder(file: Path) -> Path:
        named_files.append(file)
        return relative(file, path.parent)

    root = etree.Element(ROOT, command=command.name)
    for heading, section in command.sections.items():
        names = [name for name in section if name in given]
        if not names:
            continue
        parent = etree.SubElement(root, heading)
        for name in names:
            separator = ":" if section[name].kind is CYCLE else ","
            text = spell_value(_with_paths(given[name], from_folder), separator)
            etree.SubElement(parent, name.replace("_", "-"), value=text)
    check_outputs([path], named_files)
    write_file(path, xml.serialize(root))
    print(f"Wrote {path}. Use it with: {command.prog} -c {path}")


def _is_scenario(path: Path) -> bool:
    """Whether the file configures sumo or netedit, and not this program."""
    root = xml.root_tag(path)
    if root == ROOT:
        return False
    if root in ("sumoConfiguration", "neteditConfiguration"):
        return True
    return ".sumocfg" in path.suffixes or ".netecfg" in path.suffixes


def _read_file(command: Command, path: Path) -> dict[str, Any]:
    """The options in a saved configuration.

    Of a file that was made for another command, this one takes the options that it shares, but no outputs.
    """
    root = xml.document(path)
    if not str(root.tag).lower().endswith("configuration"):
        raise InputError(f"{path}: holds <{root.tag}>, not a configuration; -c takes a file of --save-configuration")
    names = _names_by_word(command)
    known_words = {word for other in COMMANDS.values() for word in _names_by_word(other)}
    settings = list(_settings(root))
    names_other_command = root.get("command", command.name) != command.name
    is_foreign = names_other_command or any(each.word not in names for each in settings)
    found = {}
    left_out = []
    for each in settings:
        if each.word not in known_words:
            raise InputError(f"{each.place}: {command.prog} has no option '{each.word}'; {nearest(each.word, names)}")
        name = names.get(each.word)
        if name is None or (is_foreign and name in command.sections["output"]):
            left_out.append(each.word)
        else:
            found[name] = _value(each, command.options[name].kind, path.parent)
    if left_out:
        note(f"{path} was made for another command, so these are left out: {', '.join(left_out)}.")
    return found


def _value(setting: _Setting, kind: ValueKind, folder: Path) -> object:
    try:
        return _with_paths(kind.check(kind.parse(setting.text)), folder.joinpath)
    except ValueError as error:
        raise InputError(f"{setting.place}: {setting.word}: {error}") from None


def _names_by_word(command: Command) -> dict[str, str]:
    """The name of each option, by every word that a file may use for it."""
    names = {}
    for name, declared in command.options.items():
        for flag in spellings(name, declared):
            names[flag.lstrip("-")] = name
    return names


def _settings(root: xml.Element) -> Iterator[_Setting]:
    """The options in all sections. As in SUMO, a value may stand in `value`, in `v` or as the element's text."""
    for element in root.iterdescendants("*"):
        if text := setting(element):
            yield _Setting(str(element.tag), text, xml.place(element))
        elif element.attrib and "value" not in element.attrib and "v" not in element.attrib:
            raise xml.fault(element, 'has no value; write value="..."')


def _with_paths(value: object, change: Callable[[Path], Path]) -> object:
    """The value with each path in it changed."""
    if isinstance(value, tuple):
        return tuple(_with_paths(item, change) for item in value)
    if isinstance(value, Path):
        return change(value)
    return value
