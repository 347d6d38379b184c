"""The colours of every picture: Okabe and Ito's, which colour-blind readers can tell apart."""

COLOURS = {
    "red": "#d55e00",
    "yellow": "#f0e442",
    "green": "#009e73",
    "queue": "#1a1a1a",
    "free": "#9aa3ad",
    "line": "#0072b2",
    "opposite": "#e69f00",
    "line-bus": "#003a5c",
    "opposite-bus": "#8a5200",
    "priority": "#cc79a7",
    "stop": "#5b6570",
}

THICKNESS = {"red": 5.0, "yellow": 5.0, "green": 2.0, "queue": 3.5, "free": 3.0}
"""Of a signal's bar, in pixels. Red and green differ in it too, so that they survive a black-and-white printer."""

ROOMY = 60.0
"""Pixels of height for each stop line. With fewer, the bars shrink in proportion."""
THINNEST = 0.45
"""The share of its thickness below which no bar shrinks."""

LEGEND = {
    "red": "Red",
    "yellow": "Yellow",
    "green": "Green",
    "queue": "Queue clearing",
    "free": "Actuated, no fixed greens",
}

SERIES = ("#0072b2", "#e69f00", "#009e73", "#cc79a7", "#56b4e9", "#d55e00", "#1a1a1a")
"""One for each model in a study's plots."""
GRID = "#e4e8ec"
