"""A scenario's files from an arterial's numbers."""
