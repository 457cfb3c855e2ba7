"""What an engine must do: count, reduce its partitions, and speak a few expressions."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ..arrays import Array
from ..progress import Monitor
from ..table.containers.arrow import ordered_dictionary
from ..table.containers.lazy import engine_errors

T = TypeVar("T")
#: One of the engine's own. It has the usual arithmetic and logical operators.
Expression = Any
#: A `pyarrow.Table` whose columns are named by their places in the source.
Batch = Any

BATCH_ROWS = 1 << 19
_PARTITION_BITS = 40


class Tally(Protocol[T]):
    """Something worked out a batch at a time. It must pickle, to reach a cluster's workers."""

    def of(self, batch: Batch, position: int) -> T:
        """`position` numbers the batch's first row, and differs for all rows of the table."""

    def merged(self, first: T, second: T) -> T:
        """May change `first`."""


class Total(NamedTuple, Generic[T]):
    rows: int = 0
    #: None while there are no rows.
    value: T | None = None


class Scan(NamedTuple):
    places: Sequence[int]
    where: Expression | None
    monitor: Monitor
    stage: str
    #: About how many rows it will give.
    expected: int


def added(tally: Tally[T], totals: Iterable[Total[T]]) -> Total[T]:
    rows, value = 0, None
    for total in totals:
        rows += total.rows
        if total.value is not None:
            value = total.value if value is None else tally.merged(value, total.value)
    return Total(rows, value)


def partition_total(tally: Tally[T], batches: Iterable[Batch], partition: int) -> Total[T]:
    def totals() -> Iterator[Total[T]]:
        position = partition << _PARTITION_BITS
        for batch in batches:
            for start in range(0, len(batch), BATCH_ROWS):
                part = batch.slice(start, BATCH_ROWS)
                yield Total(len(part), tally.of(part, position + start))
            position += len(batch)

    return added(tally, totals())


def balanced(combine: Callable[[T, T], T], terms: Sequence[T]) -> T:
    """Combine terms as a balanced tree. A long chain would pass an engine's limit on depth."""
    if len(terms) == 1:
        return terms[0]
    half = (len(terms) + 1) // 2
    return combine(balanced(combine, terms[:half]), balanced(combine, terms[half:]))


class Engine(ABC):
    """A lazy table. Values go to it as literals and names are quoted, so no text is read as SQL.

    A column's place is its position when the table was opened. Queries refer to it by name, as
    a file may be rewritten with its columns in another order.
    """

    name: str
    #: The call that stores a query's rows, for messages.
    materialise: str
    labels: list[Any]
    #: The places of the levels of a pandas index, which follow the columns.
    index_places: Sequence[int] = ()
    #: Whether `slice` can jump into the table.
    can_slice = False

    def reporting(self) -> AbstractContextManager[None]:
        """Return a context in which the engine's failures become `EngineError`."""
        return engine_errors(self.name)

    @abstractmethod
    def arrow_types(self, places: Sequence[int], monitor: Monitor) -> dict[int, Any]:
        """Return the Arrow type of the `value` of each of these columns, by place."""

    def is_decimal(self, place: int) -> bool:
        """Whether `value` rounds the column to floats."""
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
    def count(self, where: Expression | None, monitor: Monitor) -> int: ...

    @abstractmethod
    def total(self, tally: Tally[T], scan: Scan) -> Total[T]: ...

    def slice(self, places: Sequence[int], start: int, length: int, monitor: Monitor) -> Batch:
        raise NotImplementedError

    @abstractmethod
    def filtered(self, where: Expression | None) -> Any:
        """A lazy table of the source's own type."""

    @abstractmethod
    def value(self, place: int) -> Expression:
        """A column, with decimals as floats or, if they fit, as integers."""

    @abstractmethod
    def ticks(self, place: int) -> tuple[Expression, int]:
        """Times or durations as whole numbers, and the nanoseconds in one."""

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
    def holds(self, condition: Expression) -> Expression:
        """The condition, but false where it is null."""

    @abstractmethod
    def as_float(self, value: Expression) -> Expression: ...

    @abstractmethod
    def apply(self, function: str, value: Expression) -> Expression:
        """`function` is "floor" or "log"."""

    @abstractmethod
    def replaced(self, value: Expression, condition: Expression, by: float) -> Expression: ...
