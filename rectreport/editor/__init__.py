"""`rectreport edit`: changing a layout by eye, in the browser."""
