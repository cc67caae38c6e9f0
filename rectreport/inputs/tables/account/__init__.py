"""The account of a table: where each value came from, and what became of all the others."""
