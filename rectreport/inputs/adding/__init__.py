"""Whether a table's rows may be added up. `objections` is the door that every sum goes through."""
