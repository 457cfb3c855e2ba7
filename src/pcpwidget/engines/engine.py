"""What an engine must do: count, reduce its partitions, and speak a few expressions."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any, Generic, NamedTuple, Protocol, TypeVar

from ..errors import EngineError, PcpError
from ..progress import Monitor

T = TypeVar("T")
#: One of the engine's own. It has the usual arithmetic and logical operators.
Expression = Any
#: A `pyarrow.Table` whose columns are named by their places in the source.
Batch = Any

BATCH_ROWS = 1 << 19
_PARTITION_BITS = 40
_LONGEST_MESSAGE = 600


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


class Engine(ABC):
    """Columns go by their places, and values as literals, so no text is ever read as SQL."""

    name: str
    labels: list[Any]
    #: Whether `slice` can jump into the table.
    can_slice = False

    @contextmanager
    def reporting(self) -> Iterator[None]:
        try:
            yield
        except PcpError:
            raise
        except Exception as error:
            said = str(error).strip()[:_LONGEST_MESSAGE]
            if "KeyboardInterrupt" in said or said == "Query interrupted":
                raise KeyboardInterrupt from None  # DuckDB wraps it.
            raise EngineError(f"{self.name} failed: {type(error).__name__}: {said}") from error

    @abstractmethod
    def arrow_types(self, monitor: Monitor) -> list[Any]:
        """Of `value` of each column."""

    def is_decimal(self, place: int) -> bool:
        """Whether `value` rounds the column to floats."""
        return False

    def declared(self, place: int) -> tuple[list[Any], bool] | None:
        """The categories that a column's type lists, and whether they are in order."""
        return None

    @abstractmethod
    def count(self, where: Expression | None, monitor: Monitor) -> int: ...

    @abstractmethod
    def total(self, tally: Tally[T], scan: Scan) -> Total[T]: ...

    def slice(self, places: Sequence[int], start: int, length: int, monitor: Monitor) -> Batch:
        raise NotImplementedError

    @abstractmethod
    def filtered(self, where: Expression | None) -> Any:
        """A lazy table of the source's own type."""

    def collected(self) -> Any:
        """The whole table, in memory."""
        import narwhals

        return narwhals.from_native(self.filtered(None)).collect().to_native()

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
    def is_in(self, place: int, values: list[Any]) -> Expression: ...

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
