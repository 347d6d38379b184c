"""The cap for cars in the flow model, against an enumeration of the one offset that there is."""

from dataclasses import replace

import pytest

from sumo_busband import optimize, read_scenario
from sumo_busband.flow.model import predict
from tools.scenarios import Corridor, Junction, Stop

pytestmark = pytest.mark.slow


def test_buses_get_nearly_the_most_that_each_cap_allows(tmp_path):
    """The cars ride a green wave, out of which the buses fall by their dwell."""
    junctions = [Junction(green=40), Junction(green=40, offset=40)]
    network = read_scenario(
        Corridor(80, junctions, [500], {0: Stop(30, 3)}, cars=700, buses=40).write(tmp_path)
    ).network
    second = network.signals["S2"]
    every = [predict(network.with_signals([replace(second, offset=offset)])) for offset in range(80)]
    existing = predict(network)
    bus_delays = []
    for cap in (2, 40, 100):
        lawful = [each for each in every if each.car_delay <= (1 + cap / 100) * existing.car_delay]
        least = min(each.bus_delay for each in lawful if each.person_delay <= existing.person_delay)
        planned = optimize(network, max_car_loss=cap).planned.prediction
        assert planned.car_delay <= (1 + cap / 100) * existing.car_delay
        assert planned.bus_delay - least <= 0.1 * existing.bus_delay
        bus_delays.append(planned.bus_delay)
    assert bus_delays[0] > bus_delays[1] > bus_delays[2]
