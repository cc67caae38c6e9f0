"""Realising areas and perimeters on a layout."""
