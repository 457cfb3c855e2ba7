"""What a widget shows, with no widget: checked settings, and all that follows from them."""
