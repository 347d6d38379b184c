"""Scenarios that tests share. They are written once a session, so copy one before changing it."""

from pathlib import Path

import pytest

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
