"""Where things are drawn: arcs, bundles, crossings, axis layouts and tour rotations."""
