"""The `busband.` parameters that a user can type into netedit's attribute dialogs."""

import warnings

from sumo_busband.errors import BusbandWarning, InputError, nearest
from sumo_busband.options.values import is_switch, is_true, to_seconds
from sumo_busband.sumo import xml
from sumo_busband.sumo.switching import RULES

LOCK = "busband.lock"
DWELL, DWELL_SD, BERTHS = "busband.dwell", "busband.dwell-sd", "busband.berths"
LOAD = "busband.load"
CONTROLS = {f"busband.{name.replace('_', '-')}": name for name in ("min_green", "max_extension", "max_truncation")}

_PLACES = {
    **dict.fromkeys((LOCK, *CONTROLS), ("tlLogic", "junction")),
    **dict.fromkeys((DWELL, DWELL_SD, BERTHS), ("busStop", "trainStop")),
    LOAD: ("vehicle", "flow", "trip", "route", "vType"),
}


def read_params(element: xml.Element) -> dict[str, float]:
    """The element's own `busband.` parameters, a lock as 1 or 0. Warns of one that is misspelt or misplaced."""
    values = {}
    for param in element.iterchildren("param"):
        key = param.get("key", "")
        if element.tag in _PLACES.get(key, ()):
            values[key] = _value(param, key)
        elif key in _PLACES:
            _warn(param, f"'{key}' has no effect on a {element.tag}; put it on a {' or '.join(_PLACES[key])}")
        elif key != RULES and _is_meant_for_us(key):
            _warn(param, f"'{key}' is not a known parameter and has no effect; {nearest(key.lower(), _PLACES)}")
    return values


def _is_meant_for_us(key: str) -> bool:
    """Also where the slip is in the prefix itself: one letter wrong, missing or too many, or two swapped."""
    prefix = key.strip().lower().partition(".")[0]
    return prefix.startswith("busband") or (
        "." in key
        and abs(len(prefix) - 7) <= 1
        and sum(min(prefix.count(c), "busband".count(c)) for c in "busand") >= 6
    )


def _value(param: xml.Element, key: str) -> float:
    text = param.get("value", "").strip()
    if key == LOCK:
        if is_switch(text):
            return float(is_true(text))
        raise InputError(f"{xml.place(param)}: {key} is '{text}'; write true or false")
    try:
        value = to_seconds(text)
    except ValueError:
        value = -1.0
    if key == BERTHS and (value < 1 or not value.is_integer()):
        raise InputError(f"{xml.place(param)}: {key} is '{text}'; write a whole number of at least 1")
    if value < 0:
        raise InputError(f"{xml.place(param)}: {key} is '{text}'; write a number of at least 0, such as 12.5")
    return value


def _warn(param: xml.Element, message: str) -> None:
    warnings.warn(f"{xml.place(param)}: {message}", BusbandWarning, stacklevel=2)
