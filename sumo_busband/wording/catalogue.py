"""Turns a finding's code and values into its sentence, for the terminal and the report alike.

Each finding is declared once, in a module of this room, as a function from its values to its sentence:

    @finding("warning", about="signal")
    def long_red(names: Names, signal: str, red: float) -> str:
        return f"Signal {names.signal(signal)} keeps a link red for {red:g} s; choose a shorter --cycle."

Then `long_red(signal="A", red=200)` is a `Finding` with the code "long-red", the subject "A" and those values.
Values are text, numbers, None, and tuples of them, so that they can be written as JSON.
"""

import inspect
from collections.abc import Callable
from typing import Concatenate, Generic, ParamSpec

from sumo_busband.findings import Finding, FindingKind

Values = ParamSpec("Values")


class Names:
    """What a sentence calls things. These are their ids, which options take. The report uses street names instead."""

    def signal(self, name: str, streets: str = "") -> str:
        return f"'{name}' ({streets})" if streets else f"'{name}'"

    def line(self, name: str) -> str:
        return f"'{name}'"

    def stop(self, name: str) -> str:
        return f"'{name}'"

    def edge(self, name: str) -> str:
        return f"'{name}'"

    def movement(self, name: str) -> str:
        return f"'{name}'"


class Wording(Generic[Values]):
    """One code of finding. Calling it with the values makes the finding."""

    def __init__(self, words: Callable[Concatenate[Names, Values], str], kind: FindingKind, about: str, subject: str):
        self.code = words.__name__.replace("_", "-")
        self.words = words
        self._kind = kind
        self._about = about
        self._subject = subject
        self._signature = inspect.signature(words)
        _, *self.value_names = self._signature.parameters

    def __call__(self, *args: Values.args, **kwargs: Values.kwargs) -> Finding:
        ids = Names()
        _, *given = self._signature.bind(ids, *args, **kwargs).arguments.items()
        values = dict(given)
        subject = values[self._about] if self._about else self._subject
        if isinstance(subject, tuple):
            subject = subject[0]
        return Finding(self._kind, subject, self.words(ids, *args, **kwargs), self.code, values)


CATALOGUE: dict[str, Wording[...]] = {}


def finding(
    kind: FindingKind, *, about: str = "", subject: str = ""
) -> Callable[[Callable[Concatenate[Names, Values], str]], Wording[Values]]:
    """Declares a finding. Its subject is the value named by `about` (the first, of a tuple), or else `subject`."""

    def declare(words: Callable[Concatenate[Names, Values], str]) -> Wording[Values]:
        wording = Wording(words, kind, about, subject)
        if wording.code in CATALOGUE:
            raise ValueError(f"the finding '{wording.code}' is declared twice")
        CATALOGUE[wording.code] = wording
        return wording

    return declare


def sentence(found: Finding, names: Names) -> str:
    """The finding's message with these `names`. One that a user's program made keeps its own message."""
    if found.code not in CATALOGUE:
        return found.message
    return CATALOGUE[found.code].words(names, **found.values)
