"""Where a scenario names a file or a device, and what becomes of that when it is packed to run in a scratch folder.

A run must read nothing outside its folder, and must never overwrite the outputs of the user's own runs.
"""

import zlib

from sumo_busband.sumo import xml

DROPPED_SECTIONS = {
    "configuration",
    "output",
    "report",
    "traci_server",
    "fcd_device",
    "tripinfo_device",
    "vehroutes_device",
}
"""Sections of SUMO's options that only write outputs, or wait for a client."""
DROPPED_OPTIONS = {
    *("net-file", "route-files", "additional-files", "begin", "end", "seed", "random"),
    *("device.rerouting.output", "device.taxi.dispatch-algorithm.output", "device.taxi.idle-algorithm.output"),
    *("pedestrian.jupedsim.wkt", "pedestrian.jupedsim.py", "gui-testing.setting-output"),
    *("edgedata-files", "alternative-net-file", "selection-file"),
}
"""Options of other sections that each run sets for itself, that write outputs, or that only sumo-gui shows."""
INPUT_OPTIONS = {
    *("weight-files", "astar.all-distances", "astar.landmark-distances", "gui-settings-file"),
    *("device.ssm.filter-edges.input-file", "device.fcd-replay.files"),
}
"""Options that name files to read, which are copied as they are."""
OUTPUT_PARAMETERS = {"device.ssm.file", "device.toc.file"}
"""Files to write, named as an option or as a `<param>`."""
OWN_DEVICES = {"has.fcd.device", "has.vehroute.device", "has.tripinfo.device"}
"""The devices by which runs are measured. The scenario has no say in who carries them."""
DETECTORS = (
    *("e1Detector", "inductionLoop", "instantInductionLoop", "e2Detector", "laneAreaDetector"),
    *("e3Detector", "entryExitDetector", "edgeData", "laneData", "vTypeProbe", "routeProbe"),
)
OUTPUT_ATTRIBUTES = {**dict.fromkeys(DETECTORS, "file"), "timedEvent": "dest", "calibrator": "output"}
"""By tag, the attribute that names a file to write."""
XML_ATTRIBUTES = {"include": "href", "variableSpeedSign": "file", "rerouter": "file", "calibrator": "file"}
"""By tag, the attribute that names another XML file to read."""


def redirect_parameter(param: xml.Element) -> None:
    """Points a `<param>` that names an output into the run's folder, and removes one that sets a measuring device."""
    key = param.get("key")
    owner = param.getparent()
    if owner is None:
        return
    if key in OWN_DEVICES:
        owner.remove(param)
    elif key in OUTPUT_PARAMETERS or (key == "file" and owner.tag == "tlLogic"):
        param.set("value", output_name(param.get("value", "")))


def output_name(target: str) -> str:
    """A name in the run's folder for whatever the scenario writes to: a path of any kind, or a socket."""
    return f"output-{zlib.crc32(target.encode()):08x}.xml"
