"""A Plan as programs, a network, a configuration, JSON and CSV."""
