"""Getting boundaries from those who keep them. Nothing else in the package uses the network."""
