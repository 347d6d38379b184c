"""From a scenario's files to a Network.

`reader` goes in this order:

1. `inputs` settles which files make the scenario; `discovery` finds those that lie beside a bare network.
2. `net_file`, `controllers`, `stops` and `demand` read the files.
3. `journeys` gives every vehicle a route, and `bus_run` has SUMO drive the buses through empty streets.
4. `derive` makes the Network.

The sentences of its findings are in `wording/reading.py`.
"""
