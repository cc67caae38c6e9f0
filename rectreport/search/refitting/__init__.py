"""A layout for a small part of a built-in map, from its ready layouts, with nothing to compile."""
