"""What the ready layouts are made from: a recipe for each map, and the sizes that it names."""
