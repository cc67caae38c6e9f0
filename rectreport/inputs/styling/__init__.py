"""What the keys for a project's look name: columns to colour and group by, fonts and names."""
