"""From tables as publishers write them to one number for each region."""
