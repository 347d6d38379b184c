"""Tables as plain text."""

from collections.abc import Iterable, Sequence
from io import StringIO

NEVER_FOLDED = 10_000
"""A width in characters that no table reaches."""


def table(header: Sequence[str], rows: Iterable[Sequence[str]], sides: str = "", width: int = NEVER_FOLDED) -> str:
    """Plain text, whose cells are folded only if it is wider than `width` characters.

    `sides` has an l or an r for each column, to align it left or right. By default only the first is aligned left.
    """
    from rich.console import Console  # heavy: Rich, which --help does not need
    from rich.table import Table  # heavy: as above
    from rich.text import Text  # heavy: as above

    if not sides:
        sides = "l".ljust(len(header), "r")
    layout = Table(box=None, pad_edge=False)
    for title, side in zip(header, sides, strict=True):
        layout.add_column(Text(title), justify="right" if side == "r" else "left", overflow="fold")
    for row in rows:
        layout.add_row(*map(Text, row))
    text = StringIO()
    Console(file=text, width=width, color_system=None, force_jupyter=False).print(layout)
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())
