"""Numbers that a page was not built with: live results, and its readers' own."""
