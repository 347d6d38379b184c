"""Runs of SUMO: validation, calibration, refinement and studies."""
