"""What the runs of one set of timings show, beyond their delays. Counts are means over the runs."""

from sumo_busband.wording.catalogue import Names, finding
from sumo_busband.wording.words import number


@finding("note")
def vehicles_teleported(names: Names, vehicles: float) -> str:
    return f"SUMO teleported {number(vehicles)} stuck vehicles a run, so delay is understated."


@finding("warning")
def vehicles_discarded(names: Names, vehicles: float) -> str:
    return f"SUMO discarded {number(vehicles)} vehicles a run, so delay is understated."


@finding("overflow", about="stop")
def buses_found_stop_full(names: Names, stop: str, share: float) -> str:
    return f"{share:.0%} of simulated buses found stop {names.stop(stop)} full."
