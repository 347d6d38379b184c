"""Choosing among candidates in simulation. `select.py` is the way in."""
