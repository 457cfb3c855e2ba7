"""The settings that select rows: brushes, the Pareto front, Keep and Exclude."""
