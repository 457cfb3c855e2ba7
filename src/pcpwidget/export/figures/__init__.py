"""Each widget as a matplotlib figure, laid out as in the page."""
