"""Getting reports to readers: in documentation sites, in batches and as a live preview."""
