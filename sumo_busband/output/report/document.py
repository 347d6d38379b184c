"""Fills the templates in assets/, each of which is a whole page that needs no other file."""

import dataclasses
import json
import math

from jinja2 import Environment, PackageLoader, StrictUndefined

from sumo_busband.output.report import palette
from sumo_busband.wording import words


def render(template: str, **values: object) -> bytes:
    environment = Environment(
        loader=PackageLoader("sumo_busband.output.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_function"] = lambda data, **_: json.dumps(_plain(data), separators=(",", ":"))
    environment.filters.update(number=words.number, signed=words.signed, count=words.count, clock=words.clock)
    return environment.get_template(template).render(palette=palette, **values).encode()


def _plain(value: object) -> object:
    """Dataclasses as JSON objects, and numbers no more exact than a picture needs."""
    if isinstance(value, float):
        return round(value, 2) if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if dataclasses.is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    return value
