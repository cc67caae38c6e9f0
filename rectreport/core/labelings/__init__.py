"""Regular edge labelings and their lattice."""
