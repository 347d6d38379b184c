"""SUMO's files, in and out. No other package knows their XML.

Every file passes through `text` and `xml` on the way in, and through `output` on the way out. `scenario` reads in
this order: `config` or `discovery` finds the files; `roads`, `controllers`, `stops` and `demand` read them; `journeys`
gives every vehicle a route; and `derive` makes the Network. `programs` and `netedit` write plans, and the `runs_`
modules serve the simulation.
"""
