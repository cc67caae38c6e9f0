"""Rectangular layouts, their segments and contacts."""
