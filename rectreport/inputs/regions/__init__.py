"""Which regions there are, and what they are called."""
