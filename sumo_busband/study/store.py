"""The store in which a study keeps each plan and run as soon as it is finished."""

import hashlib
import json
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from sumo_busband.errors import InputError
from sumo_busband.runtime.files.output import check_writable, write_file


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
        return f"{kind}-{hashlib.sha256(repr(inputs).encode()).hexdigest()[:32]}.json"

    def get(self, name: str) -> dict[str, Any] | None:
        """None if there is no such entry, or it is damaged."""
        try:
            entry = json.loads((self._folder / name).read_bytes())
        except (OSError, ValueError):
            return None
        return entry if isinstance(entry, dict) and entry.pop("format", None) == 1 else None

    def put(self, name: str, entry: Mapping[str, object]) -> None:
        write_file(self._folder / name, json.dumps({"format": 1, **entry}))
