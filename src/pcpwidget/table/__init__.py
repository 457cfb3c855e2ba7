"""Any frame or array as typed columns, with scales, ticks and brushes."""

from .column import Column
from .table import Table, as_table, read_table

__all__ = ["Column", "Table", "as_table", "read_table"]
