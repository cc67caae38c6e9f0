"""What every build runs, locked or not: filler areas, exact boxes and fidelity."""
