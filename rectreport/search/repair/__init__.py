"""Changing a layout in one place and leaving the rest: for new regions, rules and the editor."""
