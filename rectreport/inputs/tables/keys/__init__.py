"""From a table's keys to regions, and what to say when that is in doubt."""
