"""What --refine adds: plans that are proposed in the light of the runs so far."""
