"""From streets and routed vehicles to a Network: movements, lanes, lines, links and their travel times."""
