"""Generators of scenarios, benchmarks and experiments. Run one as `python -m tools.NAME`."""
