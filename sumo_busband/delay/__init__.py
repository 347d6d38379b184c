"""The cyclic flow model of delay, and the searches over offsets, greens and cycles."""
