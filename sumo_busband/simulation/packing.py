"""A scenario packed for runs with traffic, under the conditions that the user asked for."""

from collections.abc import Mapping, Sequence
from dataclasses import replace

from lxml import etree

from sumo_busband.scenario.demand import VEHICLES
from sumo_busband.scenario.reader import Scenario
from sumo_busband.simulation.demand import car_scale_file, light_rail_types, scale_cars, spread_dwell, vehicle_kinds
from sumo_busband.sumo import xml
from sumo_busband.sumo.bundle import Bundle, Kind, Packer


def pack(scenario: Scenario, *, dwell_sd: float | None = None, car_scale: float = 1.0) -> Bundle:
    """The scenario as it stands, or with normally distributed dwell and scaled car demand."""
    packer = Packer()
    bundle = packer.add_setup(scenario.setup)
    roots = list(packer.documents.values())
    kinds = vehicle_kinds(roots, light_rail_types(scenario.network.lines))
    _equip_buses(roots, kinds)
    if dwell_sd is not None:
        spread_dwell(roots, kinds, dwell_sd)
    if car_scale != 1:
        scale_cars(roots, kinds, car_scale)
        default_car = packer.add_document(car_scale_file(roots, car_scale))
        bundle = replace(bundle, additionals=(default_car, *bundle.additionals))
    saved_state = bundle.options.get("load-state")
    demand = tuple(name for name, root in packer.documents.items() if name != saved_state and _has_vehicles(root))
    return replace(bundle, files=packer.packed(), demand=demand, kinds=kinds)


def _has_vehicles(root: xml.Element) -> bool:
    return next(root.iter(*VEHICLES), None) is not None


def _equip_buses(roots: Sequence[xml.Element], kinds: Mapping[str, Kind]) -> None:
    """Only buses get the devices that record positions and routes, which keeps a run cheap."""
    for root in roots:
        for vehicle_type in root.iter("vType"):
            if kinds.get(vehicle_type.get("id", "")) == "bus":
                for key in ("has.fcd.device", "has.vehroute.device"):
                    etree.SubElement(vehicle_type, "param", key=key, value="true")
