"""The lock: a layout stored beside its project, and what a build does with it."""
