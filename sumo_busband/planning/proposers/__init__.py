"""Proposers that go on for as long as --refine lasts, and learn from the runs so far."""
