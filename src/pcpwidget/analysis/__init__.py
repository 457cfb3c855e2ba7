"""Clusters, projection pursuit and neighbour embeddings."""
