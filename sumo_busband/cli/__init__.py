"""Arguments, progress and tables; no logic of its own."""
