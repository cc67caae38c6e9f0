"""Proper graphs and their corner assignments."""
