"""How long work tells its caller where it stands."""

from collections.abc import Callable

Progress = Callable[[str, float, float], None]
"""Told the stage, and how much of how much is done. The total is 0 where it is not known."""


def silent(stage: str, done: float, total: float) -> None:
    """For a caller who does not ask."""
