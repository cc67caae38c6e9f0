"""From map files to regions, borders and outlines."""
