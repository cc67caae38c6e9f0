"""What a good layout is. The search and the tuner both minimise this."""
