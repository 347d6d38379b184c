"""The store in which a study keeps each plan and run as soon as it is finished."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sumo_busband.errors import InputError
from sumo_busband.runtime.files.output import check_writable, write_file

FORMAT = 1
DIGEST_LENGTH = 32
"""Hexadecimal digits of the hash in an entry's name."""


class Store:
    """A folder of small JSON files, each named after everything that decides its content.

    So an entry cannot be stale: a changed scenario or setting asks for another name.
    """

    def __init__(self, folder: Path) -> None:
        try:
            folder.mkdir(exist_ok=True)
        except OSError as error:
            raise InputError(f"{folder}: cannot be made ({error.strerror}); choose another --store") from None
        check_writable(folder / "probe")
        self._folder = folder

    @staticmethod
    def name(kind: str, *inputs: object) -> str:
        """The name of the entry that these `inputs` decide. `kind` is "plan" or "run"."""
        digest = hashlib.sha256(repr(inputs).encode()).hexdigest()
        return f"{kind}-{digest[:DIGEST_LENGTH]}.json"

    def get(self, name: str) -> dict[str, Any] | None:
        """None if there is no such entry, or it is damaged."""
        try:
            entry = json.loads((self._folder / name).read_bytes())
        except (OSError, ValueError):
            return None
        if not isinstance(entry, dict) or entry.get("format") != FORMAT:
            return None
        del entry["format"]
        return entry

    def put(self, name: str, entry: Mapping[str, object]) -> None:
        write_file(self._folder / name, json.dumps({"format": FORMAT, **entry}))
