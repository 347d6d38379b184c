"""The Designer's steps depend on their arguments alone."""

import numpy as np

from sumo_busband.flow.model import FlowModel
from sumo_busband.options import Options
from sumo_busband.runtime.budget import Budget
from sumo_busband.search.design import Designer
from tests.bands.streets import corridor


def test_a_search_finds_the_same_after_other_steps_and_leaves_the_model_as_it_was():
    network = corridor(80, [40, 40, 40], [25, 25], cars=0.1)
    model = FlowModel(network)
    lanes_before = model.tables.lanes.copy()
    designer = Designer(model, network, Options(retime=True), effort=0.02)

    first = designer.best(Budget())
    designer.rivals(first, Budget())
    designer.glance(Budget())
    again = designer.best(Budget())

    assert first.plan.signals != tuple(network.signals.values())
    assert again.plan.signals == first.plan.signals
    assert np.array_equal(model.tables.lanes, lanes_before)
