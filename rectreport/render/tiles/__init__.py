"""Tiles as a mark on the scene. Only a report that has them imports this."""
