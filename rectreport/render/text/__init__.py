"""Words, numbers and labels, and how much room they take."""
