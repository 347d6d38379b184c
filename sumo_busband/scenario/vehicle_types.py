"""Vehicle types: SUMO's defaults for each class, what the files change, and distributions of types."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any, NamedTuple

from sumo_busband.errors import InputError, nearest
from sumo_busband.options.values import to_number
from sumo_busband.scenario.distributions import Spread, read_spread
from sumo_busband.scenario.params import LOAD, read_params
from sumo_busband.sumo import xml
from sumo_busband.sumo.config import Setup

LIGHT_RAIL = "rail_urban"
"""SUMO gives this class to suburban trains too, so it is transit only where it runs through signals with a line."""
TRANSIT = frozenset({"bus", "coach", "tram", LIGHT_RAIL})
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


def class_name(name: str) -> str:
    """Today's name of a class, also for a name that older files use."""
    return _OLD_NAMES.get(name, name)


@dataclass(frozen=True, eq=False)
class VehicleType:
    """A SUMO `<vType>`, in metres and seconds. The defaults are SUMO's.

    `gap` is the space to the vehicle ahead in a standing queue, and `tau` the time gap that the driver keeps.
    `sigma` is the driver's dawdling, from 0 to 1. `factor` is the share of the speed limit that drivers aim for on
    average, and `factor_sd` its deviation between them. `model` is the car-following model, `scale` multiplies the
    type's demand, and `load` is its passengers where the user gives them.
    """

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

    @property
    def dawdles(self) -> bool:
        """Whether its car-following model makes use of `sigma`."""
        return self.model.startswith("Krauss")

    @property
    def usable_factor_sd(self) -> float:
        """`factor_sd`, held low enough that a slow driver still makes half the mean speed."""
        return min(self.factor_sd, self.factor / 2)


_CAR = VehicleType(factor_sd=0.1)
CLASS_DEFAULTS = {
    **dict.fromkeys(("passenger", "private", "vip", "hov", "evehicle", "custom1", "custom2"), _CAR),
    "taxi": VehicleType(factor_sd=0.05),
    "bus": VehicleType(length=12.0, max_speed=27.78, accel=1.2, decel=4.0),
    "coach": VehicleType(length=14.0, max_speed=27.78, accel=2.0, decel=4.0, factor_sd=0.05),
    "tram": VehicleType(length=22.0, max_speed=22.22, accel=1.0, decel=3.0, sigma=0.0),
    "delivery": VehicleType(length=6.5, factor_sd=0.05),
    "emergency": VehicleType(length=6.5),
    "truck": VehicleType(length=7.1, max_speed=36.11, accel=1.3, decel=4.0, factor_sd=0.05),
    "trailer": VehicleType(length=16.5, max_speed=36.11, accel=1.1, decel=4.0, factor_sd=0.05),
    "motorcycle": VehicleType(length=2.2, accel=6.0, decel=10.0, factor_sd=0.1),
    "moped": VehicleType(length=2.1, max_speed=16.67, accel=1.1, decel=7.0, factor_sd=0.1),
    "scooter": VehicleType(length=1.2, gap=0.5, max_speed=6.94, accel=1.2, decel=3.0, factor_sd=0.1),
    "rail": VehicleType(length=135.0, gap=5.0, max_speed=44.44, accel=0.25, decel=1.3, sigma=0.0),
    "rail_urban": VehicleType(length=109.5, gap=5.0, max_speed=27.78, accel=1.0, decel=3.0, sigma=0.0),
    "rail_electric": VehicleType(length=200.0, gap=5.0, max_speed=61.11, accel=0.5, decel=1.3, sigma=0.0),
    "rail_fast": VehicleType(length=200.0, gap=5.0, max_speed=91.67, accel=0.5, decel=1.3, sigma=0.0),
    "subway": VehicleType(length=109.5, gap=5.0, max_speed=27.78),
    "ship": VehicleType(length=17.0, max_speed=4.12, accel=0.1, decel=0.15, sigma=0.0, factor_sd=0.1),
}
_OTHER_CLASSES = ("ignoring", "authority", "army", "container", "cable_car", "aircraft", "wheelchair", "drone")
_CLASSES = frozenset({*CLASS_DEFAULTS, *UNCOUNTED, *_OTHER_CLASSES})

_BUILT_IN_TYPES = {
    "DEFAULT_VEHTYPE": "passenger",
    "DEFAULT_BIKETYPE": "bicycle",
    "DEFAULT_PEDTYPE": "pedestrian",
    "DEFAULT_TAXITYPE": "taxi",
    "DEFAULT_RAILTYPE": "rail",
}
_POSITIVE = {"length": "length", "maxSpeed": "max_speed", "accel": "accel", "decel": "decel", "tau": "tau"}
_NOT_NEGATIVE = {"minGap": "gap", "sigma": "sigma", "startupDelay": "startup_delay", "scale": "scale"}
"""These two map the numeric attributes of a `<vType>` to the fields of `VehicleType`."""
_AVERAGED = ("length", "gap", "max_speed", "accel", "decel", "sigma", "factor_sd", "factor", "tau", "startup_delay")

DEFAULT_DESIRED_SPEED = 1e4
"""In m/s: the desiredMaxSpeed of a type that states none, which is no limit at all."""
NO_WEIGHT = -1.0
"""The weight of a distribution's member where the distribution gives none, so that the member's own holds."""


class TypeShare(NamedTuple):
    type: VehicleType
    share: float


Mix = tuple[TypeShare, ...]
"""Types with their shares, which add up to 1."""


def class_of(mix: Mix) -> str:
    """The class of a mix whose types all have the same."""
    return mix[0].type.vehicle_class


def by_class(mix: Mix) -> list[tuple[Mix, float]]:
    """A mix for each class that counts as traffic, with its share of the whole after the types' own scales."""
    classes: dict[str, list[TypeShare]] = {}
    for kind, share in mix:
        if kind.vehicle_class not in UNCOUNTED and kind.scale > 0:
            classes.setdefault(kind.vehicle_class, []).append(TypeShare(kind, share * kind.scale))
    parts = []
    for members in classes.values():
        total = sum(member.share for member in members)
        own_mix = tuple(TypeShare(kind, share / total) for kind, share in members)
        parts.append((own_mix, total))
    return parts


def average(counts: Mapping[VehicleType, float]) -> VehicleType:
    """One type that stands for many: the commonest, with the mean of their measures."""
    if len(counts) == 1:
        return next(iter(counts))
    total = sum(counts.values())
    means: dict[str, Any] = {}
    for name in _AVERAGED:
        means[name] = sum(getattr(kind, name) * count for kind, count in counts.items()) / total
    commonest = max(counts, key=counts.__getitem__)
    return replace(commonest, **means)


@lru_cache(maxsize=64)
def mean_driver(vehicle: VehicleType) -> VehicleType:
    """The one driver who takes the type's mean time. That is a little slow: slow drivers lose more than fast gain."""
    factor = vehicle.factor - vehicle.usable_factor_sd**2 / vehicle.factor
    return replace(vehicle, factor=factor, factor_sd=0.0)


def shares(element: xml.Element, attribute: str) -> list[tuple[str, float]]:
    """The members that a distribution lists in this `attribute`, each with its probability or `NO_WEIGHT`."""
    members = element.get(attribute, "").split()
    try:
        weights = [to_number(text) for text in element.get("probabilities", "").split()]
    except ValueError:
        raise xml.fault(element, "has probabilities that are not numbers; write them such as 0.7 0.3") from None
    while len(weights) < len(members):
        weights.append(NO_WEIGHT)
    return list(zip(members, weights, strict=False))


class VehicleTypes:
    """The types of a scenario, whichever of its files define them."""

    def __init__(self, setup: Setup) -> None:
        self._setup = setup
        self._types = {
            name: replace(self._default(vehicle_class), name=name) for name, vehicle_class in _BUILT_IN_TYPES.items()
        }
        self._probabilities: dict[str, float] = {}
        self._distributions: dict[str, list[tuple[str, float]]] = {}
        self._mixes: dict[str, Mix] = {}

    def add(self, element: xml.Element) -> None:
        """Takes in a `<vType>` or a `<vTypeDistribution>`."""
        name = xml.required(element, "id")
        if element.tag == "vType":
            self._types[name] = self._read(element)
            self._probabilities[name] = xml.number(element, "probability", default=1.0)
            return
        members = shares(element, "vTypes")
        for member in element.iterchildren("vType"):
            if "id" in member.attrib:
                self.add(member)
            member_name = member.get("id") or xml.required(member, "refId")
            members.append((member_name, xml.number(member, "probability", NO_WEIGHT)))
        self._distributions[name] = members

    def mix(self, name: str, label: str, within: tuple[str, ...] = ()) -> Mix:
        """The types behind the name of a type or a distribution.

        `label` names the vehicle in an error. `within` are the names on the way here, which must not come up again.
        """
        if name in self._mixes:
            return self._mixes[name]
        parts: list[TypeShare] = []
        if name in self._distributions and name not in within:
            for member, weight in self._distributions[name]:
                if weight < 0:
                    weight = self._probabilities.get(member, 1.0)
                parts += [TypeShare(kind, share * weight) for kind, share in self.mix(member, label, (*within, name))]
        elif name in self._types:
            parts.append(TypeShare(self._types[name], share=1.0))
        else:
            raise InputError(f"{label} has the type '{name}', which no file defines; add its file with -a")
        total = sum(part.share for part in parts)
        if total <= 0:
            raise InputError(f"{label} has the type distribution '{name}', which is empty; give it a type")
        mix = tuple(TypeShare(kind, share / total) for kind, share in parts if share > 0)
        return self._mixes.setdefault(name, mix)

    def may_be_transit(self, name: str) -> bool:
        """Also where the type is a distribution, or is not defined yet."""
        return name in self._distributions or name not in self._types or self._types[name].vehicle_class in TRANSIT

    def has_class(self, name: str, classes: frozenset[str]) -> bool:
        if name not in self._types and name not in self._distributions:
            return False
        return any(kind.vehicle_class in classes for kind, _ in self.mix(name, label=name))

    def _default(self, vehicle_class: str) -> VehicleType:
        """The defaults of a class, as the scenario's options change them."""
        kind = CLASS_DEFAULTS.get(vehicle_class, VehicleType())
        deviation = self._setup.number("default.speeddev", default=kind.factor_sd)
        if deviation < 0:  # SUMO's way to ask for the default of each class
            deviation = kind.factor_sd
        model = self._setup.options.get("default.carfollowmodel", "Krauss")
        return replace(kind, vehicle_class=vehicle_class, model=model, factor_sd=deviation)

    def _base(self, element: xml.Element) -> VehicleType:
        """What a `<vType>` starts from: the type that it refers to or redefines, or else the defaults of its class."""
        name = element.get("id", "")
        parent_name = element.get("refId", "")
        if not parent_name and name.startswith("DEFAULT_"):
            parent_name = name
        parent = self._types.get(parent_name)
        usual_class = parent.vehicle_class if parent else "passenger"
        vehicle_class = class_name(element.get("vClass") or usual_class)
        if vehicle_class not in _CLASSES:
            raise xml.fault(element, f"has the unknown vClass '{vehicle_class}'; {nearest(vehicle_class, _CLASSES)}")
        if parent and parent.vehicle_class == vehicle_class:
            return parent
        return self._default(vehicle_class)

    def _read(self, element: xml.Element) -> VehicleType:
        base = self._base(element)
        kind = _with_driving(base, element)
        factor = read_spread(element, "speedFactor", Spread(base.factor, base.factor_sd))
        if factor.mean <= 0:
            raise xml.fault(element, "has a speedFactor that is not positive; 1 keeps to the speed limit")
        factor_is_distribution = "(" in element.get("speedFactor", "")
        deviation = factor.sd if factor_is_distribution else base.factor_sd
        desired_speed = xml.number(element, "desiredMaxSpeed", DEFAULT_DESIRED_SPEED) * factor.mean
        return replace(
            kind,
            max_speed=min(kind.max_speed, desired_speed),
            sigma=min(kind.sigma, 1.0) if kind.dawdles else 0.0,
            factor=factor.mean,
            factor_sd=xml.number(element, "speedDev", deviation),
            name=element.get("id", ""),
            load=read_params(element).get(LOAD, base.load),
        )


def _with_driving(base: VehicleType, element: xml.Element) -> VehicleType:
    """`base` with the car-following model and the measures that a `<vType>` states.

    Older files put some of them in a child such as `<carFollowing-IDM>`, which then names the model too.
    """
    children = [child for child in element if child.tag.startswith("carFollowing-")]
    model = element.get("carFollowModel", base.model)
    for child in children:
        model = child.tag.removeprefix("carFollowing-") or model

    fields = _POSITIVE | _NOT_NEGATIVE
    values: dict[str, Any] = {name: getattr(base, name) for name in fields.values()}
    for part in (element, *children):
        for attribute, name in fields.items():
            value = xml.number(part, attribute, default=values[name])
            if value < 0 or (value == 0 and attribute in _POSITIVE):
                raise xml.fault(element, f'has {attribute}="{part.get(attribute)}"; write a positive number')
            values[name] = value
    return replace(base, model=model, **values)
