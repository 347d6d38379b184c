"""The walk-through of docs/netedit.md in the real netedit, on a virtual screen."""

import os
import shutil
import subprocess
from pathlib import Path

import pytest
from lxml import etree

from sumo_busband.scenario.reader import read_scenario
from sumo_busband.sumo import binaries
from tools.streets import run_sumo

pytestmark = pytest.mark.skipif(not shutil.which("xvfb-run"), reason="no xvfb-run on PATH; on Debian, install xvfb")

OTHER_PROGRAM = """<tlLogic id="B" programID="evening" type="static" offset="7">{}</tlLogic>"""


@pytest.fixture
def folder(crossing_config, tmp_path) -> Path:
    return shutil.copytree(crossing_config.parent, tmp_path, dirs_exist_ok=True)


def open_and_save(folder: Path, options: list[str], files: list[str]) -> None:
    """Has netedit load a scenario without an error, recompute it, and write `files` anew."""
    steps = ["computeJunctions()", *(f'saveExistentFile("{name}")' for name in files), "quit(process)"]
    (folder / "steps.py").write_text("".join(f"netedit.{step}\n" for step in steps))
    command = [
        "xvfb-run",
        "-a",
        os.environ.get("NETEDIT_BINARY") or binaries.binary("netedit"),
        *options,
        "--test-file",
        "steps.py",
        "--force-saving",
        "-Q",
    ]
    environment = binaries.environment() | {"HOME": str(folder)}
    done = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=120)
    if "Could not load template ''" in done.stderr and "NETEDIT_BINARY" not in os.environ:
        pytest.skip("the netedit of the eclipse-sumo 1.29.0 wheel cannot start; set NETEDIT_BINARY to that of 1.28")
    assert done.returncode == 0 and "Error" not in done.stdout + done.stderr, done.stdout + done.stderr


def lights(folder: Path, network: str, *additional: str) -> list[tuple[str, ...]]:
    """Every signal's state in every second of five minutes, by plain SUMO."""
    (folder / "watch.xml").write_text('<additional><timedEvent type="SaveTLSStates" dest="lights.xml"/></additional>')
    run_sumo("sumo", "-n", network, "-a", ",".join([*additional, "watch.xml"]), "-e", 300, cwd=folder)
    states = etree.parse(folder / "lights.xml").getroot()
    return sorted((state.get("id"), state.get("time"), state.get("state")) for state in states)


def add_parameter(file: Path, element: str, key: str, value: str) -> None:
    tree = etree.parse(file)
    etree.SubElement(tree.find(element), "param", key=f"busband.{key}", value=value)
    tree.write(file)


@pytest.mark.slow
@pytest.mark.parametrize("options", [[], ["--cycle", "100"]], ids=["offsets", "new cycle"])
def test_netedit_opens_the_written_network_and_saves_it_with_the_plan_running(busband, folder, options):
    """One signal's running program lives in an additional file, where netedit would not look for it."""
    phases = etree.parse(folder / "crossing.net.xml").findall("tlLogic[@id='B']/phase")
    program = OTHER_PROGRAM.format("".join(etree.tostring(phase, encoding="unicode") for phase in phases))
    (folder / "evening.add.xml").write_text(f"<additional>{program}</additional>")
    inputs = ["-n", "crossing.net.xml", "-r", "buses.rou.xml", "-a", "stops.add.xml,evening.add.xml"]
    assert busband(*inputs, "--model", "m1", "--lines", "1E", "--net-output", "planned.net.xml", *options).status == 0

    open_and_save(folder, ["-s", "planned.net.xml"], ["network"])
    assert "Eclipse SUMO netedit" in (folder / "planned.net.xml").read_text()
    planned = lights(folder, "crossing.net.xml", "evening.add.xml", "busband.add.xml")
    assert lights(folder, "planned.net.xml") == planned
    assert planned != lights(folder, "crossing.net.xml", "evening.add.xml")


def test_a_configuration_and_parameters_that_netedit_saved_are_read(folder):
    add_parameter(folder / "crossing.net.xml", "junction[@id='A']", "lock", "true")
    add_parameter(folder / "buses.rou.xml", "flow[@id='1E']", "load", "45")
    for key, value in (("dwell", "25"), ("dwell-sd", "8"), ("berths", "1")):
        add_parameter(folder / "stops.add.xml", "busStop[@id='stop_A_C']", key, value)
    config = folder / "crossing.netecfg"
    config.write_text((folder / "crossing.sumocfg").read_text().replace("net-file", "sumo-net-file"))
    tree = etree.parse(config)
    etree.strip_elements(tree, "time")
    tree.write(config)

    open_and_save(folder, ["-c", config.name], ["neteditConfig"])
    assert all("netedit" in (folder / name).read_text() for name in (config.name, "crossing.net.xml", "stops.add.xml"))
    network = read_scenario(config).network
    east = next(line for line in network.lines if line.id == "1E")
    assert [signal.id for signal in network.signals.values() if signal.locked] == ["A"]
    assert [(call.dwell, call.dwell_sd) for call in east.legs[1].calls] == [(25, 8)]
    assert (east.load, network.stops["stop_A_C"].berths) == (45, 1)
