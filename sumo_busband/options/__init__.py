"""Each option once, and the kinds of value that one takes."""

from sumo_busband.options.declaring import Option, OptionSet, option
from sumo_busband.options.sets import (
    Banding,
    Conditions,
    Engine,
    Execution,
    Focus,
    Inputs,
    MethodChoice,
    ModelExport,
    Options,
    Refining,
    Riders,
    Running,
    Sample,
    Schedule,
)

__all__ = [
    "Banding",
    "Conditions",
    "Engine",
    "Execution",
    "Focus",
    "Inputs",
    "MethodChoice",
    "ModelExport",
    "Option",
    "OptionSet",
    "Options",
    "Refining",
    "Riders",
    "Running",
    "Sample",
    "Schedule",
    "option",
]
