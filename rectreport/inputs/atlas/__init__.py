"""The built-in maps: which there are, their regions, and finding one by a word."""
