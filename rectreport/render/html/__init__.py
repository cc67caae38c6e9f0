"""The report, its embeds and the pages around them."""
