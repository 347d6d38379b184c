"""The `busband.` parameters that a user can type into netedit's attribute dialogs."""

import warnings
from collections import Counter

from sumo_busband.errors import BusbandWarning, InputError, nearest
from sumo_busband.options.values import is_switch, is_true, to_seconds
from sumo_busband.sumo import xml
from sumo_busband.sumo.plan_file import PLANNED_WITH
from sumo_busband.sumo.switching import RULES

PREFIX = "busband"
LOCK = "busband.lock"
DWELL = "busband.dwell"
DWELL_SD = "busband.dwell-sd"
BERTHS = "busband.berths"
LOAD = "busband.load"
CONTROLS = {
    "busband.min-green": "min_green",
    "busband.max-extension": "max_extension",
    "busband.max-truncation": "max_truncation",
}
"""The parameters that set a field of a signal's `Controls`."""

_BELONGS_ON = {
    **dict.fromkeys((LOCK, *CONTROLS), ("tlLogic", "junction")),
    **dict.fromkeys((DWELL, DWELL_SD, BERTHS), ("busStop", "trainStop")),
    LOAD: ("vehicle", "flow", "trip", "route", "vType"),
}
"""The elements on which each parameter has an effect."""


def read_params(element: xml.Element) -> dict[str, float]:
    """The element's own `busband.` parameters, a lock as 1 or 0. Warns of one that is misspelt or misplaced."""
    values = {}
    for param in element.iterchildren("param"):
        key = param.get("key", "")
        if element.tag in _BELONGS_ON.get(key, ()):
            values[key] = _value(param, key)
        elif key in _BELONGS_ON:
            _warn(param, f"'{key}' has no effect on a {element.tag}; put it on a {' or '.join(_BELONGS_ON[key])}")
        elif key not in (RULES, PLANNED_WITH) and _is_meant_for_us(key):
            _warn(param, f"'{key}' is not a known parameter and has no effect; {nearest(key.lower(), _BELONGS_ON)}")
    return values


def warn_of_stray_params(element: xml.Element) -> None:
    """For an element on which no `busband.` parameter has an effect."""
    read_params(element)


def _is_meant_for_us(key: str) -> bool:
    """Also where the slip is in the prefix itself: one letter wrong, missing or too many, or two swapped."""
    prefix, dot, _ = key.strip().lower().partition(".")
    if prefix.startswith(PREFIX):
        return True
    if not dot or abs(len(prefix) - len(PREFIX)) > 1:
        return False
    missing_letters = Counter(PREFIX) - Counter(prefix)
    return missing_letters.total() <= 1


def _value(param: xml.Element, key: str) -> float:
    text = param.get("value", "").strip()

    def refusal(wanted: str) -> InputError:
        return InputError(f"{xml.place(param)}: {key} is '{text}'; write {wanted}")

    if key == LOCK:
        if not is_switch(text):
            raise refusal("true or false")
        return float(is_true(text))
    try:
        value = to_seconds(text)
    except ValueError:
        value = None
    if key == BERTHS and (value is None or value < 1 or not value.is_integer()):
        raise refusal("a whole number of at least 1")
    if value is None or value < 0:
        raise refusal("a number of at least 0, such as 12.5")
    return value


def _warn(param: xml.Element, message: str) -> None:
    warnings.warn(f"{xml.place(param)}: {message}", BusbandWarning, stacklevel=2)
