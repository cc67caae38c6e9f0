"""The search for a notched layout, in which a region may own several rectangles."""
