"""What a calibration run measured, beside what had been derived from the scenario's files."""

from sumo_busband.wording.catalogue import Names, finding
from sumo_busband.wording.words import count


@finding("note")
def car_flows_measured(names: Names, seed: int, largest_change: float) -> str:
    """`largest_change` is in cars an hour."""
    return (
        f"Calibrated on one run with seed {seed}. Car flows follow the routes that were taken, "
        f"which changed no movement's flow by more than {largest_change:.0f} cars/h."
    )


@finding("note")
def saturation_flows_measured(names: Names, measured_lanes: int, lanes: int, measured: float, derived: float) -> str:
    """`measured` and `derived` are means over the measured lanes, in cars an hour of green."""
    return (
        f"Saturation flow was measured on {measured_lanes} of {count(lanes, 'lane')}: on average "
        f"{measured:.0f} cars an hour of green, in place of {derived:.0f}."
    )


@finding("note")
def saturation_flows_not_measured(names: Names) -> str:
    return "No lane discharged enough unhindered queues to measure, so all saturation flows stay as derived."


@finding("note", about="line")
def line_measured(
    names: Names,
    line: str,
    measured_legs: int,
    legs: int,
    running_time: float,
    derived_running_time: float,
    dwell: float,
    derived_dwell: float,
) -> str:
    """The times are seconds over the whole line."""
    return (
        f"Line {names.line(line)} was measured on {measured_legs} of {count(legs, 'leg')}: "
        f"running time {running_time:.1f} s in place of {derived_running_time:.1f} s, "
        f"and dwell {dwell:.1f} s in place of {derived_dwell:.1f} s."
    )


@finding("note", about="line")
def line_not_measured(names: Names, line: str) -> str:
    return f"No bus of line {names.line(line)} could be measured, so its times stay as derived."


@finding("note", about="signal")
def actuated_cycle_measured(names: Names, signal: str, mean_cycle: float, written_cycle: float) -> str:
    return (
        f"Actuated signal {names.signal(signal)} ran a mean cycle of {mean_cycle:.0f} s, "
        f"where its program states {written_cycle:g} s."
    )
