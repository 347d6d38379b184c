"""Tables as plain text."""

from collections.abc import Iterable, Sequence
from io import StringIO


def table(header: Sequence[str], rows: Iterable[Sequence[str]], sides: str = "", width: int = 10_000) -> str:
    """Plain text, folded only beyond `width`. `sides` has an l or r for each column; by default l and then r."""
    from rich.console import Console  # heavy: Rich, which --help does not need
    from rich.table import Table  # heavy: as above
    from rich.text import Text  # heavy: as above

    made = Table(box=None, pad_edge=False)
    for title, side in zip(header, sides or "l".ljust(len(header), "r"), strict=True):
        made.add_column(Text(title), justify="right" if side == "r" else "left", overflow="fold")
    for row in rows:
        made.add_row(*map(Text, row))
    Console(file=(text := StringIO()), width=width, color_system=None, force_jupyter=False).print(made)
    return "\n".join(line.rstrip() for line in text.getvalue().splitlines())
