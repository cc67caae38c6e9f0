"""A first project file, guessed from a table."""
