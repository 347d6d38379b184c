"""How long work tells its caller where it stands."""

from collections.abc import Callable

Progress = Callable[[str, float, float], None]
"""Told the stage, and how much of how much is done. The total is 0 where it is not known, and 1 for a share."""
PLANNING = "Planning (Ctrl-C keeps the best plan so far)"
COMPILING = "Compiling the flow model (only the first time)"

LEAST_DONE = 0.02
"""The share of the work that must be done before its pace says anything about the rest."""
MOST_SECONDS = 100
"""From here on the time left is told in minutes."""


def silent(stage: str, done: float, total: float) -> None:
    """For a caller who does not ask."""


def time_left(elapsed: float, done: float, total: float) -> str:
    """In words, if the rest goes as fast as the part that is done. Empty while that part says too little."""
    if total == 0 or done < LEAST_DONE * total:
        return ""
    return f"about {duration(elapsed * (total - done) / done)} left"


def duration(seconds: float) -> str:
    if seconds < MOST_SECONDS:
        return f"{max(1.0, seconds):.0f} s"
    return f"{seconds / 60:.0f} min"
