"""Bad input gets one message with the file, the line and the cause; hostile input is refused before it does harm."""

import gzip
from pathlib import Path

import pytest

from sumo_busband.errors import InputError
from sumo_busband.scenario.reader import read_scenario
from tests.town import BUS, BUSES, EAST, EDGES, NODES, PLAIN, STOP, network, program, write


def buses(old: str, new: str) -> dict[str, str]:
    assert old in BUSES
    return {"routes": BUSES.replace(old, new)}


def stopping(stop: str) -> dict[str, str]:
    return buses("</flow>", f"<stop {stop}/></flow>") | {"additional": STOP}


FAULTS = {
    r"rou.xml:3: not well-formed": buses("</flow>", ""),
    r"rou.xml:2: flow 'east' uses edge 'A_C', .* the nearest is 'A_": buses("A_B", "A_C"),
    r"rou.xml:2: .* from edge 'W_A' to 'B_E', which are not connected": buses("A_B ", ""),
    r"rou.xml:2: flow 'east' has the type 'tram', which no file defines": buses('type="bus"', 'type="tram"'),
    r"rou.xml:2: vType 'bus' has the unknown vClass 'Bus'; the nearest is 'bus'": buses('vClass="bus"', 'vClass="Bus"'),
    r"rou.xml:2: vType 'bus' has accel=\"1,2\", which is not a number": buses(
        'vClass="bus"', 'vClass="bus" accel="1,2"'
    ),
    r"rou.xml:2: flow 'east' has end=\"8:00\", which is not a time": buses("3600", "8:00"),
    r"rou.xml:2: flow 'east' has period=\"0\"": buses("300", "0"),
    r"rou.xml:2: .*netedit rounds small rates": buses("300", "exp(0)"),
    r"rou.xml:2: flow 'east' has no number, period": buses('period="300"', ""),
    r"rou.xml:2: flow 'east' sends 3,600,000 vehicles, and the limit is 1,000,000": buses("300", "0.001"),
    r"rou.xml:2: flow 'east' sends 2,000,000,000 vehicles": buses('period="300"', 'number="2000000000"'),
    r"rou.xml:2: flow 'east' takes the demand beyond the limits": {"scale": 1e6},
    r"rou.xml:2: flow 'east' is defined twice": {"routes": BUSES + BUSES.removeprefix(BUS)},
    r"rou.xml:2: vehicle 'v' takes the route 'r', which no file": {"routes": '<vehicle id="v" depart="0" route="r"/>'},
    r"rou.xml:2: trip 't' has no route that a passenger": {"routes": '<trip id="t" depart="0" from="A_W" to="B_E"/>'},
    r"rou.xml:2: trip 't' uses district 'x'": {"routes": '<trip id="t" depart="0" fromTaz="x" to="B_E"/>'},
    r"rou.xml:2: flow 'east' stops at 'fair', which no file defines; add its file with -a": stopping('busStop="fair"'),
    r"rou.xml:2: flow 'east' stops .* on edge 'B_A', which is not on its route": stopping('lane="B_A_0" duration="9"'),
    r"rou.xml:2: stop has duration=\"gauss\(9,1\)\"": stopping('busStop="market" duration="gauss(9,1)"'),
    r"rou.xml:2: .* no lane lets a bus through": {"net": network(edges=EDGES.replace('"A_B"', '"A_B" disallow="bus"'))},
    r"add.xml:2: busStop 'market' lies on lane 'A_B_3'": {"additional": STOP.replace("A_B_0", "A_B_3")},
    r"add.xml:2: tlLogic 'A' has 2 lights, but .* needs 12": {"additional": program("30 Gr", "30 rG")},
    r"add.xml:2: phase has the unknown light 'X'": {"additional": program("30 X")},
    r"add.xml:2: phase needs a duration above 0": {"additional": program("0 G")},
    r"add.xml:2: phase has next=\"7\"": {"additional": program('30 G next="7"', "30 r")},
    r"add.xml:2: tlLogic 'A' has a program '0' already": {"additional": program(*PLAIN, programID="0")},
    r"add.xml:2: tlLogic 'A' has no phases, and no program 'x'": {"additional": '<tlLogic id="A" programID="x"/>'},
    r"add.xml:2: tlLogic 'C' is for 'C', which is no signal": {"additional": program(*PLAIN, signal="C")},
    r"add.xml:2: include leads back to .*town.add.xml": {"additional": '<include href="town.add.xml"/>'},
    r"add.xml:2: include names .* \(nothing is fetched\)": {"additional": '<include href="http://127.0.0.1:9/a.xml"/>'},
    r"net.xml: has no signals": {"net": network(nodes=NODES.replace("traffic_light", "priority"))},
    r"net.xml: has no signals to plan; 2 signals are left out, as each is switched off": {"tls.all_off": True},
    r"net.xml: holds <routes>, not a SUMO network": {"net": "<routes/>"},
    r"net.xml:\d+: not well-formed": {"net": network()[:9000]},
    r"net.xml: the file is empty": {"net": " "},
    r"rou.xml: has no buses, coaches or trams": buses('vClass="bus"', ""),
    r"rou.xml: has no buses, nor any other vehicles": {"routes": ""},
    r"rou.xml: none of the buses passes a signal": buses(EAST, "A_B"),
    r"rou.xml: no buses set off from 7200 to 9000 s; they run from 0 to 3600 s": {"begin": 7200, "end": 9000},
    r"gone.xml: there is no such file; check the path in .*town.sumocfg": {"route_files": "gone.xml"},
    r"net.xml: is a network or a configuration, not a route": {"route_files": "town.net.xml"},
    r"sumocfg: names no network files": {"net_file": ""},
    r"sumocfg: begin is 'noon'": {"begin": "noon"},
    r"sumocfg: the period from 900 s to 600 s is empty": {"begin": 900, "end": 600},
}


@pytest.mark.slow
@pytest.mark.parametrize(("message", "files"), FAULTS.items(), ids=range(len(FAULTS)))
def test_a_fault_ends_with_status_2_one_message_and_no_file(tmp_path: Path, busband, message: str, files):
    config = write(tmp_path / "in", **files)
    with pytest.raises(InputError, match=message) as raised:
        read_scenario(config)
    assert busband(config, "--json", "plan.json") == (2, "", f"error: {raised.value}\n")
    assert "\n" not in str(raised.value)
    assert [path.name for path in tmp_path.iterdir()] == ["in"]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("<routes>\n<!-- Köln --></routes>".encode("latin-1"), r"rou.xml:2: byte 0xF6 is not UTF-8 text"),
        (b'<?xml version="1.0" encoding="klingon"?><routes/>', "the encoding 'klingon' is unknown"),
        (gzip.compress(b"<routes>" + bytes(range(48, 58)) * 99)[:-12], "gzip data is damaged"),
        (gzip.compress(b"<routes>") + gzip.compress(b"<a/>".ljust(1 << 20)) * 40, "unpacks to more than 32 MB"),
    ],
    ids=["undeclared Latin-1", "unknown encoding", "cut gzip", "gzip bomb"],
)
def test_bytes_that_are_no_text_are_refused(tmp_path: Path, content: bytes, message: str):
    config = write(tmp_path)
    (tmp_path / "town.rou.xml").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_scenario(config)


@pytest.mark.parametrize("name", ["town.net.xml", "town.rou.xml", "town.sumocfg"])
@pytest.mark.parametrize(
    "doctype",
    ['[<!ENTITY e SYSTEM "{}">]', '[<!ENTITY % e SYSTEM "{}">]', '[<!ENTITY % e SYSTEM "{}"> %e;]', 'SYSTEM "{}"'],
)
def test_nothing_is_read_from_outside_a_file(tmp_path: Path, name: str, doctype: str):
    config, private = write(tmp_path), tmp_path / "private.txt"
    private.write_text("private words")
    text = (tmp_path / name).read_text().rpartition("?>")[2]
    (tmp_path / name).write_text(f"<!DOCTYPE a {doctype.format(private.as_uri())}>{text}")
    with pytest.raises(InputError, match=f"{name}.*read from outside the file") as raised:
        read_scenario(config)
    assert "private words" not in str(raised.value)


def test_entities_of_the_files_own_are_expanded_within_reason(tmp_path: Path):
    config, routes = write(tmp_path), tmp_path / "town.rou.xml"
    routes.write_text(f'<!DOCTYPE routes [<!ENTITY e0 "{EAST}">]><routes>{BUSES.replace(EAST, "&e0;")}</routes>')
    assert len(read_scenario(config).network.lines[0].passages) == 2
    nested = "".join(f'<!ENTITY e{level + 1} "{f"&e{level};" * 10}">' for level in range(10))
    routes.write_text(routes.read_text().replace("]>", f"{nested}]>").replace('"&e0;"/', '"&e10;"/'))
    with pytest.raises(InputError, match=r"rou.xml:\d+: its entities pass the limit"):
        read_scenario(config)


def test_a_route_repeated_without_end_is_cut_to_the_period(tmp_path: Path):
    net = network(edges=EDGES + '<edge id="Bn_An" from="Bn" to="An"/>')
    loop = f'{BUS}<route id="o" edges="A_B B_Bn Bn_An An_A" repeat="999999999"/>'
    loop += '<vehicle id="v" type="bus" route="o" depart="0"/>'
    (line,) = read_scenario(write(tmp_path, loop, net=net, end=600)).network.lines
    assert 600 < sum(leg.travel_time for leg in line.legs) < 1000
