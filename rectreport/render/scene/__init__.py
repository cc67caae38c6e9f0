"""What every picture and page shows, worked out once."""
