"""What the tests of released files share."""

BY_ID = ("line_delay", "movement_delay", "saturation", "overflow")
"""The keys under which a scenario's own ids stand, which are no part of the format."""


def keys(value, at=""):
    """Every key in a JSON value, with those that lead to it, as in "signals.phases.state"."""
    found = set()
    if isinstance(value, list):
        for item in value:
            found |= keys(item, at)
    elif isinstance(value, dict):
        for name, item in value.items():
            found.add(at + name)
            if name not in BY_ID:
                found |= keys(item, f"{at}{name}.")
    return found
