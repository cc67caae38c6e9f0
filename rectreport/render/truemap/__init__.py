"""The true map, and how each outline flows into its region's shape in a panel."""
