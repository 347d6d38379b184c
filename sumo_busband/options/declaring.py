"""How an option is declared: as a field with its kind, default and help."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Self

from sumo_busband.errors import InputError
from sumo_busband.options.values import ValueKind


class Option(NamedTuple):
    """One option. The command line, saved configurations and study files are all made from these."""

    kind: ValueKind
    default: Any
    help: str
    flags: tuple[str, ...] = ()
    """Other spellings beside `--name`, such as `-n`."""
    positional: str = ""
    """For an option that is given without a flag, the name under which the help shows it."""

    def checked(self, value: Any) -> Any:
        """The value in its usual form. None passes only where it is the default. Raises ValueError."""
        if value is None and self.default is None:
            return None
        return self.kind.check(_without_numpy(value))


def option(kind: ValueKind, default: Any, help: str, *flags: str, positional: str = "") -> Any:
    """Declares a field of an `OptionSet`."""
    return field(default=default, metadata={"option": Option(kind, default, help, flags, positional)})


def _without_numpy(value: Any) -> Any:
    """A NumPy number as Python's own, and an array as a tuple. Any other value stays as it is.

    They are known by their method `tolist`, since loading NumPy would slow the start of every command.
    """
    if not hasattr(value, "tolist"):
        return value
    plain = value.tolist()
    return tuple(plain) if isinstance(plain, list) else plain


@dataclass(frozen=True, kw_only=True)
class OptionSet:
    """Options that belong together. Making one checks every value, and leaves it in its usual form."""

    def __post_init__(self) -> None:
        for name, declared in self.declared().items():
            try:
                value = declared.checked(getattr(self, name))
            except ValueError as error:
                raise InputError(f"{name.replace('_', '-')}: {error}") from None
            object.__setattr__(self, name, value)  # the set is frozen

    @classmethod
    def declared(cls) -> dict[str, Option]:
        """The set's options by name."""
        return {each.name: each.metadata["option"] for each in fields(cls)}

    @classmethod
    def among(cls, given: Mapping[str, Any]) -> Self:
        """The set with those of the `given` values that belong to it."""
        return cls(**{name: given[name] for name in cls.declared().keys() & given.keys()})
