"""The built-in maps as a collection: which there are, and their names in other languages."""
