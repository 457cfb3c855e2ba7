"""What is computed from a scene: domains, colours, facets, searches and scores."""
