"""From a scenario to a checked plan: the pipeline, the choice between plans in SUMO, repair and periods."""
