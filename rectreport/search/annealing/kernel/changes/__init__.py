"""The changes to a layout that a step can propose."""
