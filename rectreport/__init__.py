"""Comparative rectangular cartograms on one area-universal layout."""
