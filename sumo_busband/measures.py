"""Each measure of a simulation run, declared once for the terminal, the result files and the report.

docs/validation.md says how each is measured. To add one, declare it here and give it a value in `simulation/`.
"""

from dataclasses import dataclass
from typing import Literal


@dataclass(frozen=True)
class Measure:
    """One figure of a run."""

    key: str
    """Its key in JSON and its column in CSV. A released key never changes."""
    label: str
    """What a reader calls it, as it stands within a sentence."""
    unit: Literal["s", "%", ""] = ""
    """A share is kept as a fraction of one, and shown in per cent. A count has no unit."""
    per: str = ""
    """What it is a mean over, such as "bus"."""
    better: Literal["lower", "higher"] | None = "lower"
    """None where more is neither better nor worse. Such a measure gets no change and no verdict."""
    digits: int = 1
    """The decimals that a reader is shown."""

    @property
    def is_share(self) -> bool:
        return self.unit == "%"

    @property
    def is_judged(self) -> bool:
        """Whether a plan can make it better or worse."""
        return self.better is not None

    @property
    def title(self) -> str:
        """Such as "Bus delay"."""
        return self.label[0].upper() + self.label[1:]

    @property
    def full_unit(self) -> str:
        """Such as "s per bus"."""
        if not self.per:
            return self.unit
        return f"{self.unit} per {self.per}".strip()

    @property
    def heading(self) -> str:
        """For a row or a column of values as `text` gives them, such as "bus delay (s)"."""
        if self.unit == "s":
            return f"{self.label} (s)"
        if self.per:
            return f"{self.label} per {self.per}"
        return self.label

    def text(self, value: float) -> str:
        """Such as "41.3", or "75.0%" for a share."""
        if self.is_share:
            return f"{value:.{self.digits}%}"
        return f"{value:.{self.digits}f}"

    def change_text(self, change: float) -> str:
        """With its sign and no unit. The change in a share is in percentage points."""
        shown = 100 * change if self.is_share else change
        return f"{shown:+.{self.digits}f}"


MEASURES: dict[str, Measure] = {}
"""Every measure, by its key."""


def _declared(measure: Measure) -> Measure:
    MEASURES[measure.key] = measure
    return measure


BUS_DELAY = _declared(Measure("bus_delay", "bus delay", "s", per="bus"))
CAR_DELAY = _declared(Measure("car_delay", "car delay", "s", per="car"))
PERSON_DELAY = _declared(Measure("person_delay", "person delay", "s", per="person"))
PEDESTRIAN_DELAY = _declared(Measure("pedestrian_delay", "pedestrian delay", "s", per="trip"))
BICYCLE_DELAY = _declared(Measure("bicycle_delay", "bicycle delay", "s", per="trip"))

BUS_HALTS = _declared(Measure("bus_halts", "stops in traffic", per="bus trip", digits=2))
SIGNAL_HALTS = _declared(Measure("signal_halts", "stops at signals", per="bus trip", digits=2))
NO_HALT_SHARE = _declared(Measure("no_halt_share", "buses with no stop at a signal", "%", better="higher"))
IN_BAND_SHARE = _declared(Measure("in_band_share", "arrivals inside the band", "%", better="higher"))
BUS_TRAVEL_TIME = _declared(Measure("bus_travel_time", "bus travel time", "s", per="bus"))
BUS_TRAVEL_TIME_SD = _declared(Measure("bus_travel_time_sd", "its deviation", "s"))
BUS_HEADWAY_SD = _declared(Measure("bus_headway_sd", "deviation of headways", "s"))
STOP_OVERFLOW = _declared(Measure("stop_overflow", "buses that find a bus stop full", "%"))

GREEN_EXTENSIONS = _declared(Measure("green_extensions", "green extensions", better=None))
EARLY_GREENS = _declared(Measure("early_greens", "early greens", better=None))
GREEN_TAKEN = _declared(Measure("green_taken", "green taken", "s", better=None, digits=0))

TELEPORTS = _declared(Measure("teleports", "teleports"))
UNFINISHED = _declared(Measure("unfinished", "vehicles that had not arrived"))
DISCARDED = _declared(Measure("discarded", "vehicles that SUMO discarded"))

BUSES = _declared(Measure("buses", "buses", better=None, digits=0))
CARS = _declared(Measure("cars", "cars", better=None, digits=0))
PEDESTRIANS = _declared(Measure("pedestrians", "pedestrians", better=None, digits=0))
BICYCLES = _declared(Measure("bicycles", "bicycles", better=None, digits=0))
LOADED = _declared(Measure("loaded", "vehicles that SUMO loaded", better=None))
UNCOUNTED = _declared(Measure("uncounted", "vehicles that count in no delay", better=None))

DELAYS = (BUS_DELAY, CAR_DELAY, PERSON_DELAY)
"""The three by which a plan is judged. The flow model predicts them too, under the same keys."""
