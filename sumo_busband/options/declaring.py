"""How an option is declared: as a field with its kind, default and help."""

from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, NamedTuple, Self

from sumo_busband.errors import InputError
from sumo_busband.options.values import ValueKind


class Option(NamedTuple):
    """`flags` are other spellings beside `--name`. An option that is `positional` shows under that name instead."""

    kind: ValueKind
    default: Any
    help: str
    flags: tuple[str, ...] = ()
    positional: str = ""


def option(kind: ValueKind, default: Any, help: str, *flags: str, positional: str = "") -> Any:
    return field(default=default, metadata={"option": Option(kind, default, help, flags, positional)})


@dataclass(frozen=True, kw_only=True)
class OptionSet:
    """Options that belong together. Making one checks every value, and leaves it in its usual form."""

    def __post_init__(self) -> None:
        for name, declared in self.declared().items():
            try:
                if (value := getattr(self, name)) is not None or declared.default is not None:
                    object.__setattr__(self, name, declared.kind.check(value))
            except ValueError as error:
                raise InputError(f"{name.replace('_', '-')}: {error}") from None

    @classmethod
    def declared(cls) -> dict[str, Option]:
        return {each.name: each.metadata["option"] for each in fields(cls)}

    @classmethod
    def among(cls, given: Mapping[str, Any]) -> Self:
        """The set with those of the `given` values that belong to it."""
        return cls(**{name: given[name] for name in cls.declared().keys() & given.keys()})
