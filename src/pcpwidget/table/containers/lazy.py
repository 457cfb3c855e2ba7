"""Lazy tables of DuckDB, polars, Dask and Spark: recognising them, and collecting them."""

import inspect
import re
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from itertools import compress
from typing import Any

from ...errors import EngineError, InputError, PcpError
from ...hosts import notebook_shell
from ..notices import quoted
from . import arrow
from .session_zones import arrow_zone

#: The name of each engine, by the package and the class of its tables.
_ENGINES = {
    ("duckdb", "DuckDBPyRelation"): "DuckDB",
    ("polars", "LazyFrame"): "polars",
    ("dask", "DataFrame"): "Dask",
    ("dask_expr", "DataFrame"): "Dask",
    ("pyspark", "DataFrame"): "Spark",
}
_LONGEST_MESSAGE = 600
#: A Python traceback's header and indented frames, which Spark puts before a worker's message.
_TRACEBACK = re.compile(r"Traceback \(most recent call last\):\n(?:[ \t].*\n)*")


def engine_name(data: Any) -> str | None:
    """Return the name of the engine that holds a lazy table, or None for any other data."""
    module, kind = type(data).__module__, type(data).__name__
    if module.startswith("pyspark.pandas") and kind == "DataFrame":
        raise InputError(
            "a pandas-on-Spark DataFrame cannot be read directly; pass data.to_spark(), or "
            'data.to_spark(index_col="index") to keep its index as a column'
        )
    return _ENGINES.get((module.partition(".")[0].lstrip("_"), kind))


@contextmanager
def engine_errors(engine: str) -> Iterator[None]:
    """Raise any failure of an engine as an `EngineError` with the engine's own message."""
    try:
        yield
    except PcpError:
        raise
    except BaseException as error:
        kind = type(error).__name__
        # A panic in polars' Rust code does not derive from Exception.
        if not isinstance(error, Exception) and kind != "PanicException":
            raise
        message = _TRACEBACK.sub("", str(error)).strip()[:_LONGEST_MESSAGE]
        if "KeyboardInterrupt" in message or message == "Query interrupted":
            raise KeyboardInterrupt from None  # DuckDB wraps it.
        raise EngineError(f"{engine} failed: {kind}: {message}") from error


def duckdb_plan(relation: Any) -> str:
    """Return a relation's plan as text. Under Jupyter, a plain `explain` displays it instead."""
    with suppress(TypeError):
        return str(relation.explain(format="text"))
    if not notebook_shell():
        return str(relation.explain())
    # DuckDB 1 has no `format`, so its HTML is caught, and each tag becomes the edge of a box.
    with import_module("IPython.utils.capture").capture_output(False, False) as displayed:
        text = str(relation.explain())
    html = "".join(output.data.get("text/html", "") for output in displayed.outputs)
    return text + re.sub(r"<(style|script)\b.*?</\1>|<[^>]*>", " │ ", html, flags=re.DOTALL)


def may_be_a_stream(data: Any) -> bool:
    """Return whether DuckDB reads from Arrow data, which may be a stream that counting uses up."""
    return engine_name(data) == "DuckDB" and "ARROW_SCAN" in duckdb_plan(data).upper()


def lazy_shape(data: Any) -> tuple[int, int]:
    """Count the rows and columns of a lazy table without collecting it."""
    engine = engine_name(data)
    if engine == "polars":
        import polars

        return data.select(polars.len()).collect().item(), len(data.collect_schema())
    return data.count() if engine == "Spark" else len(data), len(data.columns)


def collect(data: Any) -> tuple[Any, list[str]]:
    """Return a lazy table as a table in memory, with notices of what had to be converted."""
    engine = engine_name(data)
    if engine == "DuckDB":
        return _collect_duckdb(data), []
    if engine == "Spark":
        return _collect_spark(data)
    return data.compute() if engine == "Dask" else data.collect(), []


def _collect_duckdb(relation: Any) -> Any:
    import pyarrow

    table = relation.to_arrow_table()
    columns = []
    for column, kind in zip(table.columns, relation.types, strict=True):
        if kind.id == "enum":
            # An ENUM has an order, but DuckDB exports it as an unordered dictionary.
            column = arrow.ordered_dictionary(column, enum_values(kind), pyarrow)
        elif zone := getattr(column.type, "tz", None):
            column = column.cast(pyarrow.timestamp(column.type.unit, arrow_zone(zone)))
        columns.append(column)
    return pyarrow.table(columns, table.column_names)


def enum_values(kind: Any) -> list[str]:
    """Return the values of a DuckDB ENUM type in their declared order."""
    return list(dict(kind.children)["values"])


def _collect_spark(frame: Any) -> tuple[Any, list[str]]:
    import pyarrow

    is_text = [spark_arrow_type(field) is None for field in frame.schema]
    # Columns are numbered, as their names may repeat.
    numbered = frame.toDF(*map(str, range(len(is_text))))
    columns = [
        numbered[i].cast("string") if text else numbered[i] for i, text in enumerate(is_text)
    ]
    table, zone = numbered.select(columns).toArrow(), spark_zone(frame)
    # Spark exports times in UTC, but shows and parses them in the session's zone.
    arrays = [
        array.cast(pyarrow.timestamp("us", zone)) if getattr(array.type, "tz", None) else array
        for array in table.columns
    ]
    as_text = list(compress(frame.columns, is_text))
    return pyarrow.table(arrays, frame.columns), read_as_text_notices(as_text)


def spark_zone(frame: Any) -> str:
    """Return the time zone of a Spark DataFrame's session, as Arrow names it."""
    return arrow_zone(frame.sparkSession.conf.get("spark.sql.session.timeZone"))


def spark_arrow_type(field: Any) -> Any:
    """Return the Arrow type of a Spark field, or None if it has none, as intervals of months do."""
    from pyspark.sql.pandas.types import to_arrow_type

    # Newer versions need a zone for times, and older ones take none.
    has_zone = "timezone" in inspect.signature(to_arrow_type).parameters
    try:
        return to_arrow_type(field.dataType, **({"timezone": "UTC"} if has_zone else {}))
    except TypeError:
        return None


def read_as_text_notices(names: list[str]) -> list[str]:
    """Return the notice, if any is due, for Spark columns that have no Arrow type."""
    if not names:
        return []
    return [
        f"Spark cannot export the type of {quoted(names)}, so the values are read as text; "
        "cast them to numbers in Spark for a number axis."
    ]
