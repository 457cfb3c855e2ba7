"""Each widget as a matplotlib figure or an SVG sketch, laid out as in the page."""
