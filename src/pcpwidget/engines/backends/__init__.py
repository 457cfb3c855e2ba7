"""One `Engine` subclass for each of DuckDB, polars, Dask and Spark."""
