"""The summary's word on whether bus bands pay."""

from dataclasses import replace

from sumo_busband import optimize
from sumo_busband.bands.payoff import payoff
from sumo_busband.bands.timings import predicted
from sumo_busband.options import Options
from tests.bands.streets import corridor


def said(bus_time, model="m1", cars=0.1):
    """Cars take half a cycle from signal to signal, so their bands alternate the greens."""
    network = corridor(80, [40, 40, 40], [bus_time] * 2, car_times=[40, 40], cars=cars, stops=[0, 1])
    network = replace(network, car_flow=2 * cars, bus_flow=24 / 3600)
    found = payoff(predicted(optimize(network, model)), Options(model=model))
    return [found.message] if found else []


def test_bands_pay_where_the_cars_offsets_bring_buses_to_red():
    (message,) = said(80)
    assert message.startswith("Bus bands pay on this street") and "s less at signals" in message


def test_bands_do_not_pay_where_buses_arrive_one_cycle_after_the_cars():
    (message,) = said(120)
    assert message.startswith("Bus bands do not clearly pay")


def test_nothing_is_said_of_car_bands_or_without_cars():
    assert said(80, "multiband") == said(80, cars=0) == []
