"""Election tables for `init`: winners, seats or votes by party, and lists of members."""
