"""Each measure of a run, with its label and unit."""
