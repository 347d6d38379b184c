"""Transit signal priority and actuation: where detectors lie, and how far a signal may follow them."""
