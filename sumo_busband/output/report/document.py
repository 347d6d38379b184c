"""Fills the templates in assets/, each of which is a whole page that needs no other file."""

import dataclasses
import json
import math

from jinja2 import Environment, PackageLoader, StrictUndefined

from sumo_busband import measures
from sumo_busband.output.report import palette
from sumo_busband.wording import words

DRAWING_DECIMALS = 2
"""Of seconds and metres in a page's data. A picture needs no more, and the page stays small."""


def render(template: str, **values: object) -> bytes:
    """Besides the `values`, a template sees `measures` and `palette`, and has some of `words` as filters."""
    environment = Environment(
        loader=PackageLoader("sumo_busband.output.report", "assets"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_function"] = _compact_json
    environment.filters.update(
        number=words.number,
        signed=words.signed,
        count=words.count,
        clock=words.clock,
        per_hour=words.per_hour,
        as_sentence=words.as_sentence,
    )
    return environment.get_template(template).render(measures=measures, palette=palette, **values).encode()


def _compact_json(data: object, **_: object) -> str:
    return json.dumps(_plain(data), separators=(",", ":"))


def _plain(value: object) -> object:
    """The value with its dataclasses as dictionaries, and its numbers rounded."""
    if isinstance(value, float):
        return round(value, DRAWING_DECIMALS) if math.isfinite(value) else None
    if isinstance(value, list | tuple):
        return [_plain(item) for item in value]
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if dataclasses.is_dataclass(value):
        return {field.name: _plain(getattr(value, field.name)) for field in dataclasses.fields(value)}
    return value
