"""From a real map, graph or tree to a good layout."""
