"""From a scenario's files to a Network.

`reader` goes in this order: `discovery` finds the files; `roads`, `controllers`, `stops` and `demand` read them;
`journeys` gives every vehicle a route; and `derive` makes the Network.
"""
