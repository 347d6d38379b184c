"""What may lawfully change in a signal's program, and those changes in words."""
