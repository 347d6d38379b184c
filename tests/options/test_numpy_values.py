"""A script's NumPy numbers and arrays mean the same as Python's own numbers and tuples."""

import numpy as np
import pytest

from sumo_busband.errors import InputError
from sumo_busband.options import Execution, Inputs, Options, Sample, Schedule


@pytest.mark.parametrize(
    ("option_set", "name", "from_numpy", "plain"),
    [
        (Schedule, "periods", np.array([0, 900, 1800]), (0, 900, 1800)),
        (Schedule, "periods", np.linspace(0, 1801, 3), (0, 900.5, 1801)),
        (Schedule, "periods", np.array(["6:00", "9:00"]), (21600, 32400)),
        (Schedule, "periods", np.array([]), ()),
        (Sample, "seeds", np.arange(1, 4), (1, 2, 3)),
        (Sample, "seeds", [np.int32(1), np.uint8(2)], (1, 2)),
        (Sample, "seeds", np.array(7), 7),
        (Options, "cycle", np.int64(90), 90),
        (Options, "cycle", np.array(90.0), 90),
        (Options, "cycle", np.array([60, 120]), (60, 120)),
        (Options, "time_limit", np.float32(2.5), 2.5),
        (Options, "reliability", np.array(0.5), 0.5),
        (Options, "retime", np.True_, True),
        (Options, "model", np.str_("m1"), "m1"),
        (Options, "solver", np.str_("cbc"), "cbc"),
        (Options, "lines", np.array(["7", "9"]), ("7", "9")),
        (Options, "lock", list(np.array(["A"])), ("A",)),
        (Options, "line_load", {np.str_("7"): np.int64(45)}, {"7": 45}),
        (Execution, "jobs", np.int64(2), 2),
        (Inputs, "route_files", np.array(["a.rou.xml", "b.rou.xml"]), ("a.rou.xml", "b.rou.xml")),
    ],
)
def test_a_numpy_value_gives_the_same_options_as_a_plain_one(option_set, name, from_numpy, plain):
    """`repr` also tells `np.float64(2.5)` from `2.5`, so no NumPy value is left to reach a result file."""
    assert repr(option_set.among({name: from_numpy})) == repr(option_set.among({name: plain}))


@pytest.mark.parametrize(
    ("option_set", "name", "value", "message"),
    [
        (Schedule, "periods", np.array([900, 0]), "periods: the times must rise"),
        (Schedule, "periods", np.array([0, np.nan]), "periods: must be a finite time, not nan"),
        (Schedule, "periods", np.array([[0, 900], [900, 1800]]), r"periods: must hold a number, not \[0, 900\]"),
        (Schedule, "periods", np.array(900), "periods: must hold a list of times, not 900"),
        (Sample, "seeds", np.array([1.5]), "seeds: must hold whole numbers, not 1.5"),
        (Options, "retime", np.array([True, False]), "retime: must hold true or false"),
        (Options, "model", np.array(["m1", "m2"]), "model: there is no model"),
        (Options, "time_limit", np.True_, "time-limit: must hold a number, not True"),
    ],
)
def test_a_wrong_numpy_value_is_refused_in_the_options_own_words(option_set, name, value, message):
    with pytest.raises(InputError, match=message):
        option_set.among({name: value})
