"""Tables that stay in DuckDB, polars, Dask or Spark. No engine is imported until it is used."""

from .opening import mentioned_names, open_rows

__all__ = ["mentioned_names", "open_rows"]
