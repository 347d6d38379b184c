"""The exact search along one street, by dynamic programming."""
