"""The state of a view, independent of any widget: checked settings and what derives from them."""
