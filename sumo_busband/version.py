"""A study's store keys on this, so raise it with every change of results."""

__version__ = "0.9.0"
