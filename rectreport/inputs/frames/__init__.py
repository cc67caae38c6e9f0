"""Python objects in place of files. No library of data frames is ever imported."""
