"""Searching the rectangular duals of a graph."""
