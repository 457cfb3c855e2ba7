"""Reading any data frame or array as typed columns, and brushing those columns."""

from .column import Column
from .table import Table, as_table, read_table

__all__ = ["Column", "Table", "as_table", "read_table"]
