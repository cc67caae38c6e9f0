"""Moving from one panel to the next."""
