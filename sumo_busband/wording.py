"""Names and numbers as a reader wants them."""

from collections import Counter
from collections.abc import Iterable

LONGEST_NAME = 22
TAIL = 7

MODEL_NAMES = {"m1": "M-1", "m2": "M-2", "maxband": "MAXBAND", "multiband": "MULTIBAND"}


def short_names(names: Iterable[str], longest: int = LONGEST_NAME) -> dict[str, str]:
    """Each name with its middle cut out if it is too long for a label. No two come out the same."""
    seen: Counter[str] = Counter()
    short = {}
    for name in sorted(set(names), key=lambda name: (len(name) > longest, name)):
        cut = name if len(name) <= longest else f"{name[: longest - TAIL - 1]}…{name[-TAIL:]}"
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
