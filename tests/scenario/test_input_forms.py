"""A file gives the same network however it was saved, split up or named."""

import codecs
import gzip
import re
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import pytest
from pytest import approx

from sumo_busband.network import Network
from sumo_busband.runtime.files.text import read_text
from sumo_busband.scenario.reader import read_scenario
from sumo_busband.sumo import binaries
from tests.town import BUS, EAST, PLAIN, count, departed, network, program, write

pytestmark = pytest.mark.slow

ROUTES = f"""{BUS}
<flow id="östlich" type="bus" begin="0" end="3600" period="300">
    <route edges="{EAST}"/><stop busStop="café" duration="20"/>
</flow>
<trip id="car" depart="5" from="As_A" to="B_E"/>"""
ADDITIONAL = '<busStop id="café" name="Straße" lane="A_B_0" startPos="180" endPos="200"/>\n' + program(*PLAIN, offset=9)
FILES = ("town.sumocfg", "town.net.xml", "town.rou.xml", "town.add.xml")


def read(path: Path, **options: object) -> Network:
    return replace(read_scenario(path, **options).network, sources=())


@pytest.fixture(scope="module")
def clean(tmp_path_factory: pytest.TempPathFactory) -> Network:
    return read(write(tmp_path_factory.mktemp("clean"), ROUTES, ADDITIONAL, end=3600))


def declared(text: str, encoding: str) -> str:
    return f'<?xml version="1.0" encoding="{encoding}"?>\n' + re.sub(r"<\?xml.*?\?>\n", "", text)


SAVINGS = {
    "byte-order mark": lambda text: text.encode("utf-8-sig"),
    "UTF-16": lambda text: declared(text, "UTF-16").encode("utf-16"),
    "UTF-16, big end first": lambda text: codecs.BOM_UTF16_BE + declared(text, "UTF-16").encode("utf-16-be"),
    "UTF-16 declared as UTF-8": lambda text: declared(text, "UTF-8").encode("utf-16"),
    "UTF-8 declared as UTF-16": lambda text: declared(text, "UTF-16").encode(),
    "Latin-1": lambda text: declared(text, "ISO-8859-1").encode("latin-1"),
    "CRLF": lambda text: text.replace("\n", "\r\n").encode(),
    "gzip": lambda text: gzip.compress(text.encode()),
    "blank line first": lambda text: b"\n" + declared(text, "UTF-8").encode(),
    "comments": lambda text: text.replace("/>", "/><!-- <vehicle/> -->").encode(),
    "default namespace": lambda text: re.sub(r"<(\w+)", r'<\1 xmlns="urn:sumo"', text, count=1).encode(),
    "clock times": lambda text: text.replace('"3600"', '"1:00:00"').replace('"300"', '"0:0:05:00"').encode(),
}


@pytest.mark.parametrize("save", SAVINGS.values(), ids=SAVINGS)
def test_any_way_of_saving_gives_the_same_network(tmp_path: Path, clean: Network, save):
    config = write(tmp_path, ROUTES, ADDITIONAL, end=3600)
    for path in (tmp_path / name for name in FILES):
        path.write_bytes(save(path.read_text(encoding="utf-8")))
    assert read(config) == clean


def test_text_is_decoded_for_other_formats_too(tmp_path: Path):
    (tmp_path / "study.toml").write_bytes("name = 'Köln'\r\n".encode("utf-16"))
    assert read_text(tmp_path / "study.toml") == "name = 'Köln'\n"


def test_included_files_are_read_in_their_place(tmp_path: Path, clean: Network):
    halt = '<stop busStop="café" duration="20"/>'
    routes = ROUTES.replace(halt, '<include href="parts/halt.xml"/>')
    config = write(tmp_path, routes, '<include href="parts/outer.xml"/>', end=3600)
    (tmp_path / "parts").mkdir()
    for name, text in {
        "outer": f'<additional>{program("9 G", "9 r", programID="old")}<include href="inner.xml"/></additional>',
        "inner": f"<add>{ADDITIONAL}</add>",
        "halt": halt,
    }.items():
        (tmp_path / "parts" / f"{name}.xml").write_text(text, encoding="utf-8")
    assert read(config) == clean
    assert tmp_path / "parts" / "inner.xml" in read_scenario(config).network.sources


@pytest.mark.parametrize(
    "options",
    [
        '<n v="town.net.xml"/><r v="town.rou.xml"/><a v="town.add.xml"/><e v="1:00:00"/>',
        '<net value="town.net.xml"/><routes value=" town.rou.xml , "/><additional>town.add.xml</additional>',
        '<n value="${TOWN}/town.net.xml"/><r value="../d%C3%A9j%C3%A0%20vu/town.rou.xml"/><a value=".\\town.add.xml"/>',
    ],
)
def test_a_configuration_may_be_spelt_in_any_of_sumos_ways(tmp_path: Path, clean: Network, options: str, monkeypatch):
    config = write(tmp_path / "déjà vu", ROUTES, ADDITIONAL)
    monkeypatch.setenv("TOWN", str(config.parent))
    config.write_text(f'<sumoConfiguration>{options}<end value="3600"/></sumoConfiguration>')
    assert read(config) == clean


def test_arguments_override_a_configuration(tmp_path: Path, clean: Network):
    config = write(tmp_path / "other", begin=500, end=900)
    write(tmp_path, ROUTES, ADDITIONAL)
    files = {"route_files": [tmp_path / "town.rou.xml"], "additional_files": str(tmp_path / "town.add.xml")}
    assert read(config, **files, begin=0, end=3600) == clean


def tool(script: str, *arguments: object, cwd: Path) -> None:
    command = [sys.executable, str(binaries.sumo_home() / "tools" / script), *map(str, arguments)]
    environment = binaries.environment()
    done = subprocess.run(command, cwd=cwd, env=environment, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr


def test_the_flows_of_ptlines2flows_as_the_osm_web_wizard_makes_them(tmp_path: Path):
    stops = '<busStop id="1" lane="W_A_0" startPos="80" endPos="105"/><busStop id="2" lane="B_E_0" endPos="90"/>'
    config = write(tmp_path, "", stops, ignore_route_errors=True, end=1800)
    line = f'<route edges="{EAST}"/><busStop id="1" name="West"/><busStop id="2" name="East"/>'
    (tmp_path / "lines.xml").write_text(
        f'<ptLines><ptLine id="9" line="7" type="bus" period="600" completeness="1">{line}</ptLine></ptLines>'
    )
    arguments = ["-n", "town.net.xml", "-s", "town.add.xml", "-l", "lines.xml", "-o", "town.rou.xml", "-e", 1800]
    tool("ptlines2flows.py", *arguments, "--random-begin", "--seed", 1, "--use-osm-routes", cwd=tmp_path)
    read = read_scenario(config).network
    (line,) = read.lines
    assert (line.id, count(read, line.flow)) == ("7:0", approx(len(departed(config))))
    assert [call.stop for leg in line.legs for call in leg.calls if call.until] == ["1", "2"]


def test_the_timetable_of_gtfs2pt(tmp_path: Path):
    """Its form: a named route with relative times for each pattern of stops, and one vehicle for each trip."""
    additional = f"""<vType id="bus" vClass="bus"/>
        <busStop id="gtfs_1" lane="A_B_0" startPos="100" endPos="113" friendlyPos="true" name="Mitte">
            <access friendlyPos="true" lane="B_A_0" pos="20"/>
        </busStop>
        <route id="7_0" edges="{EAST}"><stop busStop="gtfs_1" duration="10" until="00:02:00" parking="true"/></route>"""
    trips = "".join(
        f"""<vehicle id="trip{minute}.0" route="7_0" type="bus" depart="07:{minute}:00" line="7#1">
            <param key="gtfs.route_name" value="7"/></vehicle>"""
        for minute in ("00", "20", "40")
    )
    (line,) = read_scenario(write(tmp_path, trips, additional, network())).network.lines
    assert (line.id, line.flow * 3600, line.departures) == ("7#1", approx(3), (25200, 26400, 27600))
    assert line.legs[1].calls[0].until == 120
