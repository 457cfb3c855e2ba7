"""`Engine`, the interface to a lazy table: counting, reducing batches and building expressions."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ..arrays import Array
from ..progress import Monitor
from ..table.containers.arrow import ordered_dictionary
from ..table.containers.lazy import engine_errors

T = TypeVar("T")
#: An expression in the engine's own API. It has the usual arithmetic and logical operators.
Expression = Any
#: A `pyarrow.Table` whose columns are named `str(place)`. See `Engine` for places.
Batch = Any

BATCH_ROWS = 1 << 19
_PARTITION_BITS = 40


class Reducer(Protocol[T]):
    """A map-reduce computation over batches. It must pickle, to reach a cluster's workers."""

    def of(self, batch: Batch, position: int) -> T:
        """Return the result for one batch.

        Its rows are numbered from `position`. The numbers are unique across the table, but have
        gaps between partitions.
        """

    def merged(self, first: T, second: T) -> T:
        """Combine two results. This may modify `first`."""


class Total(NamedTuple, Generic[T]):
    """A reducer's result, and the number of rows that it covers."""

    rows: int = 0
    #: None while there are no rows.
    value: T | None = None


class Scan(NamedTuple):
    """One pass over a table: the columns and rows to read, and how to report progress."""

    places: Sequence[int]
    where: Expression | None
    monitor: Monitor
    stage: str
    #: An estimate of the number of rows that pass `where`.
    expected: int


def merge_totals(reducer: Reducer[T], totals: Iterable[Total[T]]) -> Total[T]:
    """Merge the totals of several batches or partitions into one."""
    rows, value = 0, None
    for total in totals:
        rows += total.rows
        if total.value is not None:
            value = total.value if value is None else reducer.merged(value, total.value)
    return Total(rows, value)


def partition_total(reducer: Reducer[T], batches: Iterable[Batch], partition: int) -> Total[T]:
    """Reduce the batches of one partition, whose number keeps its row positions unique."""

    def totals() -> Iterator[Total[T]]:
        position = partition << _PARTITION_BITS
        for batch in batches:
            for start in range(0, len(batch), BATCH_ROWS):
                part = batch.slice(start, BATCH_ROWS)
                yield Total(len(part), reducer.of(part, position + start))
            position += len(batch)

    return merge_totals(reducer, totals())


def balanced(combine: Callable[[T, T], T], terms: Sequence[T]) -> T:
    """Combine terms as a balanced tree. A long chain would pass an engine's limit on depth."""
    if len(terms) == 1:
        return terms[0]
    half = (len(terms) + 1) // 2
    return combine(balanced(combine, terms[:half]), balanced(combine, terms[half:]))


class Engine(ABC):
    """A lazy table in DuckDB, polars, Dask or Spark.

    Values are passed as literals and names are quoted, so no text is ever read as SQL.

    A column's `place` is its index when the table was opened. Queries refer to the column by name,
    as a file may be rewritten with its columns in another order.
    """

    name: str
    #: The call that stores a query's rows, for messages.
    materialise: str
    labels: list[Any]
    #: The places of the levels of a pandas index, which follow the columns.
    index_places: Sequence[int] = ()
    #: Whether the engine implements `slice`.
    can_slice = False

    def reporting(self) -> AbstractContextManager[None]:
        """Return a context in which the engine's failures become `EngineError`."""
        return engine_errors(self.name)

    @abstractmethod
    def arrow_types(self, places: Sequence[int], monitor: Monitor) -> dict[int, Any]:
        """Return the Arrow type of the `value` of each of these columns, by place."""

    def is_decimal(self, place: int) -> bool:
        """Return whether `value` rounds the column to floats."""
        return False

    def enum_values(self, place: int) -> list[str] | None:
        """Return the values of a column's enum type in order, or None for any other type."""
        return None

    def in_memory(self, arrays: Mapping[int, Any]) -> Any:
        """Return Arrow arrays, by place, as a table that reads as the collected table would."""
        import pyarrow

        columns = [
            ordered_dictionary(array, values, pyarrow)
            if (values := self.enum_values(place))
            else array
            for place, array in arrays.items()
        ]
        return pyarrow.table(columns, [self.labels[place] for place in arrays])

    def notices(self, places: Sequence[int]) -> list[str]:
        """Return notices of what `value` converts in these columns, other than decimals."""
        return []

    @abstractmethod
    def plan(self) -> str:
        """Return the engine's description of the table's query."""

    @abstractmethod
    def has_unordered_limit(self, plan: str) -> bool:
        """Return whether a `plan` takes the first of some rows that are in no fixed order."""

    @abstractmethod
    def count(self, where: Expression | None, monitor: Monitor) -> int:
        """Count the rows that meet a condition, or all rows if it is None."""

    @abstractmethod
    def total(self, reducer: Reducer[T], scan: Scan) -> Total[T]:
        """Run a reducer over the rows and columns of a scan."""

    def slice(self, places: Sequence[int], start: int, length: int, monitor: Monitor) -> Batch:
        """Return `length` rows of some columns, from row `start`. It needs `can_slice`."""
        raise NotImplementedError

    @abstractmethod
    def filtered(self, where: Expression | None) -> Any:
        """Return the rows that meet a condition, as a lazy table of the source's own type."""

    @abstractmethod
    def value(self, place: int) -> Expression:
        """Return the expression for a column, with decimals as floats or, if they fit, integers."""

    @abstractmethod
    def time_counts(self, place: int) -> tuple[Expression, int]:
        """Return a time or duration column as integers, and the nanoseconds in their unit."""

    @abstractmethod
    def literal(self, value: Any) -> Expression: ...

    def between(self, value: Expression, low: float, high: float) -> Expression:
        return (value >= self.literal(low)) & (value <= self.literal(high))

    @abstractmethod
    def is_null(self, value: Expression) -> Expression: ...

    @abstractmethod
    def is_nan(self, value: Expression) -> Expression: ...

    @abstractmethod
    def is_in(self, place: int, values: list[Any]) -> Expression:
        """Test whether a column of text or flags has one of the values, whatever its collation."""

    @abstractmethod
    def is_in_numbers(self, value: Expression, numbers: Array) -> Expression:
        """Test whether a number is one of some others, which have its type."""

    @abstractmethod
    def null_as_false(self, condition: Expression) -> Expression:
        """Return the condition with nulls replaced by false."""

    @abstractmethod
    def as_float(self, value: Expression) -> Expression: ...

    @abstractmethod
    def apply(self, function: str, value: Expression) -> Expression:
        """Apply the function "floor" or "log", the natural logarithm, to a value."""

    @abstractmethod
    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression:
        """Return `by` where the condition is true, and `value` elsewhere."""
