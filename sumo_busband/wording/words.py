"""Names, numbers and tables as a reader wants them."""

import math
from collections import Counter
from collections.abc import Iterable

LONGEST_NAME = 22
TAIL = 7

HEADINGS = ("east", "NE-", "north", "NW-", "west", "SW-", "south", "SE-")
MODEL_NAMES = {"m1": "M-1", "m2": "M-2", "maxband": "MAXBAND", "multiband": "MULTIBAND"}


def shortened(name: str, longest: int) -> str:
    """A short last part, such as a heading after a comma, stays whole."""
    last = len(name) - name.rfind(", ")
    tail = last if TAIL < last <= longest // 2 else TAIL
    return name if len(name) <= longest else f"{name[: longest - tail - 1]}…{name[-tail:]}"


def short_names(names: Iterable[str], longest: int = LONGEST_NAME) -> dict[str, str]:
    """Each name with its middle cut out if it is too long for a label. No two come out the same."""
    seen: Counter[str] = Counter()
    short = {}
    for name in sorted(set(names), key=lambda name: (len(name) > longest, name)):
        cut = shortened(name, longest)
        seen[cut] += 1
        short[name] = cut if seen[cut] == 1 else f"{cut} ({seen[cut]})"
    return short


def number(value: float, digits: int = 1) -> str:
    """Rounded to `digits` decimals, with none where they would all be zero."""
    text = f"{round(value, digits) + 0.0:,.{digits}f}"
    return text.rstrip("0").rstrip(".") if digits else text


def signed(value: float, digits: int = 1) -> str:
    """With a plus or a true minus sign, unless it rounds to zero."""
    sign = "" if round(value, digits) == 0 else "+" if value > 0 else "\N{MINUS SIGN}"
    return f"{sign}{abs(value):,.{digits}f}"


def count(amount: int, noun: str) -> str:
    return f"{amount:,} {noun}{'' if amount == 1 else 's'}"


def clock(seconds: float) -> str:
    return f"{int(seconds // 3600)}:{int(seconds % 3600 // 60):02d}"


def period_name(begin: float, end: float) -> str:
    return f"{clock(begin)}\N{EN DASH}{clock(end)}"


def heading(start: tuple[float, float], end: tuple[float, float]) -> str:
    """The way in which traffic heads, as in "eastbound"."""
    return f"{HEADINGS[round(math.atan2(end[1] - start[1], end[0] - start[0]) / (math.pi / 4)) % 8]}bound"
