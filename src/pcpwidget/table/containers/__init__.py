"""The frames, arrays and lazy tables that data comes in."""
