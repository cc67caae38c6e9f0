"""Simulated annealing, for maps and for graphs without an exact layout."""
