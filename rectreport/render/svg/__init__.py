"""Still pictures as SVG."""
