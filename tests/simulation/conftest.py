"""One pool and one small scenario for all tests of simulation."""

import shutil
from collections.abc import Iterator
from pathlib import Path

import pytest

from sumo_busband.files.scenario import Scenario, read_scenario
from sumo_busband.simulation.executors import Executor, open_executor


@pytest.fixture(scope="session")
def pool() -> Iterator[Executor]:
    with open_executor(1) as executor:
        yield executor


@pytest.fixture(scope="session")
def corridor(corridor_config: Path) -> Scenario:
    return read_scenario(corridor_config)


@pytest.fixture
def own_config(corridor_config: Path, tmp_path: Path) -> Path:
    """A copy of the small corridor that the test may change."""
    return shutil.copytree(corridor_config.parent, tmp_path / "scenario") / corridor_config.name
