"""Vehicle types, with SUMO's defaults for each class, and their distributions."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache

from sumo_busband.errors import InputError, nearest
from sumo_busband.options.values import to_number
from sumo_busband.scenario.distributions import Spread, read_spread
from sumo_busband.scenario.params import LOAD, read_params
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup

TRANSIT = frozenset({"bus", "coach", "tram"})
UNCOUNTED = frozenset({"bicycle", "pedestrian"})
"""Every class that is neither transit nor one of these counts as a car."""

_OLD_NAMES = {
    "public_transport": "bus",
    "public_emergency": "emergency",
    "public_authority": "authority",
    "public_army": "army",
    "transport": "truck",
    "lightrail": "tram",
    "cityrail": "rail_urban",
    "rail_slow": "rail",
}


@dataclass(frozen=True, eq=False)
class VehicleType:
    """Metres and seconds. `sigma` is the driver's dawdling, `tau` the time gap, `factor` the share of the limit."""

    length: float = 5.0
    gap: float = 2.5
    max_speed: float = 55.56
    accel: float = 2.6
    decel: float = 4.5
    sigma: float = 0.5
    factor_sd: float = 0.0
    factor: float = 1.0
    tau: float = 1.0
    startup_delay: float = 0.0
    vehicle_class: str = "passenger"
    model: str = "Krauss"
    scale: float = 1.0
    load: float | None = None
    name: str = ""


Mix = tuple[tuple[VehicleType, float], ...]
"""Types with their shares, which add up to 1."""

CLASS_DEFAULTS = {
    **dict.fromkeys(
        ("passenger", "private", "vip", "hov", "evehicle", "custom1", "custom2"), VehicleType(factor_sd=0.1)
    ),
    "taxi": VehicleType(factor_sd=0.05),
    "bus": VehicleType(12.0, 2.5, 27.78, 1.2, 4.0),
    "coach": VehicleType(14.0, 2.5, 27.78, 2.0, 4.0, factor_sd=0.05),
    "tram": VehicleType(22.0, 2.5, 22.22, 1.0, 3.0, sigma=0.0),
    "delivery": VehicleType(6.5, factor_sd=0.05),
    "emergency": VehicleType(6.5),
    "truck": VehicleType(7.1, 2.5, 36.11, 1.3, 4.0, factor_sd=0.05),
    "trailer": VehicleType(16.5, 2.5, 36.11, 1.1, 4.0, factor_sd=0.05),
    "motorcycle": VehicleType(2.2, 2.5, 55.56, 6.0, 10.0, factor_sd=0.1),
    "moped": VehicleType(2.1, 2.5, 16.67, 1.1, 7.0, factor_sd=0.1),
    "scooter": VehicleType(1.2, 0.5, 6.94, 1.2, 3.0, factor_sd=0.1),
    "rail": VehicleType(135.0, 5.0, 44.44, 0.25, 1.3, sigma=0.0),
    "rail_urban": VehicleType(109.5, 5.0, 27.78, 1.0, 3.0, sigma=0.0),
    "rail_electric": VehicleType(200.0, 5.0, 61.11, 0.5, 1.3, sigma=0.0),
    "rail_fast": VehicleType(200.0, 5.0, 91.67, 0.5, 1.3, sigma=0.0),
    "subway": VehicleType(109.5, 5.0, 27.78),
    "ship": VehicleType(17.0, 2.5, 4.12, 0.1, 0.15, sigma=0.0, factor_sd=0.1),
}
_OTHER_CLASSES = ("ignoring", "authority", "army", "container", "cable_car", "aircraft", "wheelchair", "drone")
_CLASSES = {*CLASS_DEFAULTS, *UNCOUNTED, *_OTHER_CLASSES}
_BUILT_IN = {"VEH": "passenger", "BIKE": "bicycle", "PED": "pedestrian", "TAXI": "taxi", "RAIL": "rail"}
_POSITIVE = {"length": "length", "maxSpeed": "max_speed", "accel": "accel", "decel": "decel", "tau": "tau"}
_NOT_NEGATIVE = {"minGap": "gap", "sigma": "sigma", "startupDelay": "startup_delay", "scale": "scale"}


def class_name(name: str) -> str:
    return _OLD_NAMES.get(name, name)


def average(counts: Mapping[VehicleType, float]) -> VehicleType:
    """One type that stands for many: the commonest, with the mean of their measures."""
    if len(counts) == 1:
        return next(iter(counts))
    total = sum(counts.values())
    names = ("length", "gap", "max_speed", "accel", "decel", "sigma", "factor_sd", "factor", "tau", "startup_delay")
    means = {name: sum(getattr(kind, name) * count for kind, count in counts.items()) / total for name in names}
    return replace(max(counts, key=counts.__getitem__), **means)  # type: ignore[arg-type]


def shares(element: xml.Element, names: str) -> list[tuple[str, float]]:
    """The members that a distribution lists in its attribute `names`, with their probabilities (-1 for none)."""
    members = element.get(names, "").split()
    try:
        weights = [to_number(text) for text in element.get("probabilities", "").split()]
    except ValueError:
        raise xml.fault(element, "has probabilities that are not numbers; write them such as 0.7 0.3") from None
    return list(zip(members, weights + [-1.0] * len(members), strict=False))


class VehicleTypes:
    """The types of a scenario, whichever of its files define them."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self._types = {
            f"DEFAULT_{key}TYPE": replace(self._default(name), name=f"DEFAULT_{key}TYPE")
            for key, name in _BUILT_IN.items()
        }
        self._probabilities: dict[str, float] = {}
        self._distributions: dict[str, list[tuple[str, float]]] = {}
        self._mixes: dict[str, Mix] = {}

    def add(self, element: xml.Element) -> None:
        name = xml.required(element, "id")
        if element.tag == "vType":
            self._types[name] = self._read(element)
            self._probabilities[name] = xml.number(element, "probability", 1.0)
            return
        self._distributions[name] = members = shares(element, "vTypes")
        for member in element.iterchildren("vType"):
            if "id" in member.attrib:
                self.add(member)
            members.append((member.get("id") or xml.required(member, "refId"), xml.number(member, "probability", -1)))

    def mix(self, name: str, user: str, within: tuple[str, ...] = ()) -> Mix:
        """The types behind a name. `user` begins the message if there are none."""
        if name in self._mixes:
            return self._mixes[name]
        if name in self._distributions and name not in within:
            parts = [
                (kind, share * (weight if weight >= 0 else self._probabilities.get(member, 1.0)))
                for member, weight in self._distributions[name]
                for kind, share in self.mix(member, user, (*within, name))
            ]
        elif name in self._types:
            parts = [(self._types[name], 1.0)]
        else:
            raise InputError(f"{user} has the type '{name}', which no file defines; add its file with -a")
        total = sum(share for _, share in parts)
        if total <= 0:
            raise InputError(f"{user} has the type distribution '{name}', which is empty; give it a type")
        return self._mixes.setdefault(name, tuple((kind, share / total) for kind, share in parts if share > 0))

    def may_be_transit(self, name: str) -> bool:
        """Also where the type is a distribution, or is not defined yet."""
        return name in self._distributions or name not in self._types or self._types[name].vehicle_class in TRANSIT

    def has_class(self, name: str, classes: frozenset[str]) -> bool:
        known = name in self._types or name in self._distributions
        return known and any(kind.vehicle_class in classes for kind, _ in self.mix(name, name))

    def _default(self, vehicle_class: str) -> VehicleType:
        kind = CLASS_DEFAULTS.get(vehicle_class, VehicleType())
        deviation = self._setup.number("default.speeddev", -1.0)
        model = self._setup.options.get("default.carfollowmodel", "Krauss")
        return replace(
            kind, vehicle_class=vehicle_class, model=model, factor_sd=kind.factor_sd if deviation < 0 else deviation
        )

    def _read(self, element: xml.Element) -> VehicleType:
        name = element.get("id", "")
        inherited = self._types.get(element.get("refId") or (name if name.startswith("DEFAULT_") else ""))
        vehicle_class = class_name(element.get("vClass") or (inherited.vehicle_class if inherited else "passenger"))
        if vehicle_class not in _CLASSES:
            raise xml.fault(element, f"has the unknown vClass '{vehicle_class}'; {nearest(vehicle_class, _CLASSES)}")
        kind = inherited if inherited and inherited.vehicle_class == vehicle_class else self._default(vehicle_class)
        model = element.get("carFollowModel", kind.model)
        values: dict[str, float] = {}
        for part in (element, *(child for child in element if child.tag.startswith("carFollowing-"))):
            model = part.tag.partition("-")[2] or model
            for attribute, key in (_POSITIVE | _NOT_NEGATIVE).items():
                values[key] = xml.number(part, attribute, values.get(key, getattr(kind, key)))
                if values[key] < 0 or (values[key] == 0 and attribute in _POSITIVE):
                    raise xml.fault(element, f'has {attribute}="{part.get(attribute)}"; write a positive number')
        factor = read_spread(element, "speedFactor", Spread(kind.factor, kind.factor_sd))
        if factor.mean <= 0:
            raise xml.fault(element, "has a speedFactor that is not positive; 1 keeps to the speed limit")
        deviation = factor.sd if "(" in element.get("speedFactor", "") else kind.factor_sd
        values["max_speed"] = min(values["max_speed"], xml.number(element, "desiredMaxSpeed", 1e4) * factor.mean)
        values["sigma"] = min(values["sigma"], 1.0) if model.startswith("Krauss") else 0.0
        return replace(
            kind,
            **values,  # type: ignore[arg-type]
            factor=factor.mean,
            factor_sd=xml.number(element, "speedDev", deviation),
            model=model,
            name=name,
            load=read_params(element).get(LOAD, kind.load),
        )


@lru_cache(maxsize=64)
def mean_driver(vehicle: VehicleType) -> VehicleType:
    """The one driver who takes the type's mean time: slow drivers lose more than fast ones gain."""
    deviation = min(vehicle.factor_sd, vehicle.factor / 2)
    return replace(vehicle, factor=vehicle.factor - deviation**2 / vehicle.factor, factor_sd=0.0)
