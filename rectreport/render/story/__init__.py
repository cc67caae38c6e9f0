"""A story: the picture for each of its steps, its page and its video."""
