"""Names, numbers and times as a reader wants them."""

import math
from collections import Counter
from collections.abc import Container, Iterable, Sequence

LONGEST_NAME = 22
"""Characters in a label, unless its place has room for more."""
TAIL = 7
"""Characters kept at the end of a shortened name, since ids often differ only there."""

SECONDS_PER_MINUTE = 60
SECONDS_PER_HOUR = 3600

HEADINGS = ("east", "NE-", "north", "NW-", "west", "SW-", "south", "SE-")
"""The points of the compass, anticlockwise, as they stand before "bound"."""
MODEL_NAMES = {"m1": "M-1", "m2": "M-2", "maxband": "MAXBAND", "multiband": "MULTIBAND"}


def shortened(name: str, longest: int) -> str:
    """The name with its middle cut out if it is too long. A short last part, such as ", eastbound", stays whole."""
    if len(name) <= longest:
        return name
    last_part = len(name) - name.rfind(", ")
    tail = last_part if TAIL < last_part <= longest // 2 else TAIL
    head = longest - tail - len("…")
    return f"{name[:head]}…{name[-tail:]}"


def short_names(names: Iterable[str], longest: int = LONGEST_NAME) -> dict[str, str]:
    """Each name, shortened for a label. Those that would come out the same are numbered."""
    seen: Counter[str] = Counter()
    short = {}
    fitting_first = sorted(set(names), key=lambda name: (len(name) > longest, name))
    for name in fitting_first:
        cut = shortened(name, longest)
        seen[cut] += 1
        short[name] = cut if seen[cut] == 1 else f"{cut} ({seen[cut]})"
    return short


def unused_name(name: str, taken: Container[str]) -> str:
    """The name itself, or else "name (2)", "name (3)" and so on."""
    unused = name
    copies = 1
    while unused in taken:
        copies += 1
        unused = f"{name} ({copies})"
    return unused


def number(value: float, digits: int = 1) -> str:
    """Rounded to `digits` decimals, without trailing zeros."""
    rounded = round(value, digits) + 0.0  # adding zero turns -0.0 into 0.0
    text = f"{rounded:,.{digits}f}"
    if digits == 0:
        return text
    return text.rstrip("0").rstrip(".")


def signed(value: float, digits: int = 1) -> str:
    """With a plus or a true minus sign, unless it rounds to zero."""
    size = f"{abs(value):,.{digits}f}"
    if round(value, digits) == 0:
        return size
    if value > 0:
        return f"+{size}"
    return f"\N{MINUS SIGN}{size}"


def count(amount: int, noun: str) -> str:
    """Such as "1 signal" or "1,200 signals"."""
    if amount == 1:
        return f"1 {noun}"
    return f"{amount:,} {noun}s"


def in_series(parts: Sequence[str], conjunction: str = "and") -> str:
    """Such as "bus, car and person"."""
    if len(parts) < 2:
        return "".join(parts)
    return f"{', '.join(parts[:-1])} {conjunction} {parts[-1]}"


def runs_of(numbers: Iterable[int]) -> str:
    """Whole numbers with each unbroken run given by its ends, such as 0-2, 7."""
    runs: list[list[int]] = []
    for number in sorted(numbers):
        if runs and number == runs[-1][-1] + 1:
            runs[-1].append(number)
        else:
            runs.append([number])
    return ", ".join(f"{run[0]}\N{EN DASH}{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)


def as_sentence(clause: str) -> str:
    """With a capital and a full stop. A first word that is no plain word, such as a file's name, stays as it is."""
    if not clause:
        return ""
    first_word, _, _ = clause.partition(" ")
    if first_word.isalpha() and first_word.islower():
        clause = clause[0].upper() + clause[1:]
    return clause.removesuffix(".") + "."


def per_hour(flow: float) -> float:
    """Vehicles an hour, from the vehicles a second in which flows are kept."""
    return SECONDS_PER_HOUR * flow


def clock(seconds: float) -> str:
    """A simulation time in hours and minutes, such as "7:30"."""
    hours, rest = divmod(seconds, SECONDS_PER_HOUR)
    return f"{int(hours)}:{int(rest // SECONDS_PER_MINUTE):02d}"


def period_name(begin: float, end: float) -> str:
    return f"{clock(begin)}\N{EN DASH}{clock(end)}"


def heading(start: tuple[float, float], end: tuple[float, float]) -> str:
    """The way in which traffic heads from one point to another, as in "eastbound"."""
    angle = math.atan2(end[1] - start[1], end[0] - start[0])
    sector = math.tau / len(HEADINGS)
    nearest = round(angle / sector) % len(HEADINGS)
    return f"{HEADINGS[nearest]}bound"
