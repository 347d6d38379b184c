"""SUMO itself: finding and running its programs, its XML, its configuration and its outputs."""
