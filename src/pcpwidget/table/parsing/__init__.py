"""Reading numbers, dates and categories out of text."""
