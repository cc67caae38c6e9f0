"""Words written on the picture: annotations with leader lines, and the names of groups."""
