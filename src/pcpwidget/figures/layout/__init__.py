"""Where the parts of a figure go."""
