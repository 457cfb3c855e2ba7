"""Static figures of the widgets, for matplotlib or an SVG preview, laid out as in the browser."""
