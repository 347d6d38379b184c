"""Diagrams, timing sheets and the HTML page."""
