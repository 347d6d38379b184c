"""Runs of SUMO and their measures: validation and calibration."""
