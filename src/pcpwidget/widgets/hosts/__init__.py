"""What depends on the notebook or app that shows a widget."""
