"""Progression bands: their evaluator, the MILP that defines them, and the searches that help it."""
