"""From a layout's rectangles to identical squares, in whole numbers and without Numba.

A lock and some numbers must give the same tiles in every release. So what this package does is
fixed by `tests/stored/tiles/`, and a better method needs a new `METHOD` beside this one.
"""
