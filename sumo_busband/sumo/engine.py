"""One SUMO simulation, stepped through TraCI or libsumo in the worker process that calls it."""

import os
import subprocess
import time
import warnings
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager, suppress
from functools import cache
from importlib import metadata
from typing import Any

from sumolib.miscutils import getFreeSocketPort
from traci.connection import Connection
from traci.exceptions import FatalTraCIError, TraCIException

from sumo_busband.errors import BusbandWarning, SimulationError
from sumo_busband.options import Engine
from sumo_busband.sumo import binaries

STRIDE = 60.0
"""Simulated seconds between two TraCI calls. SUMO's own outputs do the measuring, so nothing happens in between."""
GUI_OPTIONS = ("--start", "--quit-on-end", "--delay", "50")
PORT_ATTEMPTS = 3

OnStart = Callable[[subprocess.Popen[bytes]], None]


@cache
def _installed(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def _libsumo_is_the_same_sumo() -> bool:
    version = _installed("libsumo")
    return version is not None and version == _installed("eclipse-sumo") and not os.environ.get(binaries.HOME_VARIABLE)


def version_of(engine: Engine) -> str:
    """That of the SUMO which this engine runs. Warns of a libsumo that is asked for and is another."""
    other = _installed("libsumo") if engine == "libsumo" else None
    if other and other != binaries.version():
        message = f"libsumo is SUMO {other}, but scenarios are read and plans checked with SUMO {binaries.version()}"
        warnings.warn(
            f"{message}; install the same version of both, or use --engine traci", BusbandWarning, stacklevel=2
        )
    return other or binaries.version()


@contextmanager
def simulation(options: Sequence[str], engine: Engine, gui: bool, on_start: OnStart) -> Iterator[Any]:
    """A running SUMO with TraCI's interface. `on_start` is told of every process that is started for it."""
    if not gui and (engine == "libsumo" or (engine == "auto" and _libsumo_is_the_same_sumo())):
        with _in_process(options) as sumo:
            yield sumo
    else:
        command = [binaries.binary("sumo-gui" if gui else "sumo"), *options, *(GUI_OPTIONS if gui else ())]
        with over_socket(command, on_start) as sumo:
            yield sumo


def advance(sumo: Any, until: float, beat: Callable[[], None]) -> float:
    """Simulate until that time, or until the last vehicle has arrived, and give the time reached."""
    now: float = sumo.simulation.getTime()
    while now < until:
        beat()
        sumo.simulationStep(min(now + STRIDE, until))
        now = sumo.simulation.getTime()
        if sumo.simulation.getMinExpectedNumber() == 0:
            break
    return now


@contextmanager
def _in_process(options: Sequence[str]) -> Iterator[Any]:
    if not _installed("libsumo"):
        raise SimulationError("libsumo is not installed; install sumo-busband[libsumo], or use --engine traci")
    import libsumo  # heavy: all of SUMO, and optional

    try:
        libsumo.start(["sumo", *options])
        yield libsumo
        libsumo.close()
    except (libsumo.TraCIException, libsumo.FatalTraCIError) as error:
        raise SimulationError(str(error)) from None


@contextmanager
def over_socket(command: Sequence[str], on_start: OnStart, **starting: Any) -> Iterator[Any]:
    """`starting` are further arguments of the process, such as its folder."""
    process, connection = _launch(command, on_start, starting)
    try:
        yield connection
        connection.close()
        if process.returncode:
            raise SimulationError(describe_exit(process.returncode))
    except (FatalTraCIError, TraCIException, ConnectionError) as error:
        with suppress(subprocess.TimeoutExpired):
            process.wait(2)
        raise SimulationError(str(error) if process.returncode is None else describe_exit(process.returncode)) from None
    finally:
        process.kill()
        process.wait()


def _launch(
    command: Sequence[str], on_start: OnStart, starting: Mapping[str, Any]
) -> tuple[subprocess.Popen[bytes], Any]:
    """Start SUMO and connect to it. Another program may take a free port first, so a failed start is tried again."""
    for _ in range(PORT_ATTEMPTS):
        port = getFreeSocketPort()
        process = subprocess.Popen(
            [*command, "--remote-port", str(port)], stdin=subprocess.DEVNULL, env=binaries.environment(), **starting
        )
        on_start(process)
        while process.poll() is None:
            try:
                return process, Connection("127.0.0.1", port, process, None, False)
            except OSError:
                time.sleep(0.01)
    raise SimulationError(describe_exit(process.returncode))


def describe_exit(status: int) -> str:
    if status == 0:
        return "it was closed before the run had ended"
    return f"it was killed by signal {-status}" if status < 0 else f"it ended with status {status}"
