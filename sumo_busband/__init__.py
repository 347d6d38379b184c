"""Bus progression for SUMO."""
