"""Graphs and trees that stand in for a map."""
