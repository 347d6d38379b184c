"""What tests share. Scenarios are written once a session, so copy one before changing it."""

import shutil
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import NamedTuple

import pytest

from sumo_busband.cli.main import main
from sumo_busband.scenario.reader import Scenario, read_scenario
from sumo_busband.simulation.execution.base import Executor
from sumo_busband.simulation.execution.executors import open_executor
from tools.make_networks import NETWORKS
from tools.scenarios import grid, random_corridor


@pytest.fixture(scope="session")
def corridor_config(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Ten minutes of signals S1 to S3 on a 90 s cycle, with 400 cars and 30 buses an hour on lines east and west."""
    folder = tmp_path_factory.mktemp("corridor")
    return random_corridor(folder, 3, cycle=90, cars=400, buses=30, dwell=20, dwell_sd=5, regular=True, end=600)


@pytest.fixture(scope="session")
def grid_config(tmp_path_factory: pytest.TempPathFactory) -> Path:
    """Ten minutes of nine signals with six lines, of which 3a and 3b turn."""
    return grid(tmp_path_factory.mktemp("grid"), 3, regular=True, end=600)


@pytest.fixture(scope="session")
def crossing_config() -> Path:
    """The bundled scenario with crossing and turning lines."""
    return NETWORKS / "crossing" / "crossing.sumocfg"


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


class Finished(NamedTuple):
    status: int
    out: str
    err: str


@pytest.fixture
def busband(
    tmp_path: Path, monkeypatch: pytest.MonkeyPatch, capfd: pytest.CaptureFixture[str]
) -> Callable[..., Finished]:
    """Runs the command line in this process, with `tmp_path` as the working folder."""
    monkeypatch.chdir(tmp_path)

    def run(*words: object) -> Finished:
        capfd.readouterr()
        return Finished(main([str(word) for word in words]), *capfd.readouterr())

    return run
