"""Offsets, cycles and splits for the least predicted delay."""
