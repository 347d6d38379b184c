"""Choosing and improving plans in simulation."""
