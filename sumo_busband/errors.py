"""What goes wrong, in words for the user."""

from collections.abc import Collection
from difflib import get_close_matches


class BusbandError(Exception):
    """A failure whose message is complete without a traceback."""


class InputError(BusbandError, ValueError):
    """A file or an option is at fault. The message names the place, the cause and the way out."""


class SimulationError(BusbandError):
    """SUMO crashed, hung or could not be started."""


class BusbandWarning(UserWarning):
    """Something in the input was probably not meant as it stands."""


def nearest(name: str, choices: Collection[str]) -> str:
    """The end of a message about an unknown `name`: the closest of `choices`."""
    close = get_close_matches(name, sorted(choices), n=1, cutoff=0)
    return f"the nearest is '{close[0]}'" if close else "there are none to choose from"
