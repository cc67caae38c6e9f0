"""Files for other programs: data, and raster pictures."""
