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
"""How often SUMO is started before its failure to take a connection is believed."""
RECONNECT_SECONDS = 0.01
"""The wait between two tries to connect to a SUMO that is still loading."""
EXIT_SECONDS = 2
"""A SUMO that has dropped the connection gets this long to end, so that its exit status can be reported."""

OnStart = Callable[[subprocess.Popen[bytes]], None]


@cache
def _installed(package: str) -> str | None:
    try:
        return metadata.version(package)
    except metadata.PackageNotFoundError:
        return None


def _libsumo_is_the_same_sumo() -> bool:
    version = _installed("libsumo")
    uses_the_wheel = not os.environ.get(binaries.HOME_VARIABLE)
    return uses_the_wheel and version is not None and version == _installed("eclipse-sumo")


def version_of(engine: Engine) -> str:
    """The version of SUMO that this engine runs. Warns if libsumo is asked for and has another than the programs."""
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
    wants_libsumo = engine == "libsumo" or (engine == "auto" and _libsumo_is_the_same_sumo())
    if gui:
        running = over_socket([binaries.binary("sumo-gui"), *options, *GUI_OPTIONS], on_start)
    elif wants_libsumo:
        running = _in_process(options)
    else:
        running = over_socket([binaries.binary("sumo"), *options], on_start)
    with running as sumo:
        yield sumo


def advance(sumo: Any, until: float, beat: Callable[[], None]) -> float:
    """Simulate until that time, or until the last vehicle has arrived, and give the time reached.

    `beat` is called at every stride, as a sign that SUMO has not hung.
    """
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
    """A SUMO process under TraCI, killed at the end. `starting` are further arguments of Popen, such as `cwd`."""
    process, connection = _launch(command, on_start, starting)
    try:
        yield connection
        connection.close()
        if process.returncode:
            raise SimulationError(describe_exit(process.returncode))
    except (FatalTraCIError, TraCIException, ConnectionError) as error:
        with suppress(subprocess.TimeoutExpired):
            process.wait(EXIT_SECONDS)
        cause = str(error) if process.returncode is None else describe_exit(process.returncode)
        raise SimulationError(cause) from None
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
                return process, Connection("127.0.0.1", port, process, traceFile=None, traceGetters=False)
            except OSError:
                time.sleep(RECONNECT_SECONDS)
    raise SimulationError(describe_exit(process.returncode))


def describe_exit(status: int) -> str:
    if status == 0:
        return "it was closed before the run had ended"
    if status < 0:
        return f"it was killed by signal {-status}"
    return f"it ended with status {status}"
