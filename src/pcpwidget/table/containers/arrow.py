"""Helpers for Arrow arrays, where pyarrow's own functions fall short."""

import json
from typing import Any

import numpy as np

from ...arrays import Array, Mask


def without_views(array: Any, pyarrow: Any) -> Any:
    """Cast string and binary views to the plain large types, at any depth.

    polars exports its text as views, which few of Arrow's functions accept.
    """
    wanted = _type_without_views(array.type, pyarrow)
    return array if wanted == array.type else array.cast(wanted)


def _type_without_views(kind: Any, pyarrow: Any) -> Any:
    types = pyarrow.types

    def field(child: Any) -> Any:
        return child.with_type(_type_without_views(child.type, pyarrow))

    if types.is_dictionary(kind):
        values = _type_without_views(kind.value_type, pyarrow)
        return pyarrow.dictionary(kind.index_type, values, kind.ordered)
    if types.is_map(kind):
        return pyarrow.map_(field(kind.key_field), field(kind.item_field), kind.keys_sorted)
    if types.is_struct(kind):
        return pyarrow.struct(map(field, kind))
    if types.is_large_list(kind):
        return pyarrow.large_list(field(kind.value_field))
    if types.is_list(kind) or types.is_fixed_size_list(kind):
        return pyarrow.list_(field(kind.value_field), getattr(kind, "list_size", -1))
    plain = {"string_view": pyarrow.large_string(), "binary_view": pyarrow.large_binary()}
    return plain.get(str(kind), kind)


def ordered_dictionary(array: Any, categories: list[str], pyarrow: Any) -> Any:
    """Return an array of text as an ordered dictionary array with these categories."""
    import pyarrow.compute as compute

    text = pyarrow.large_string()
    values = pyarrow.array(categories, text)
    indices = compute.index_in(without_views(array, pyarrow).cast(text), values)
    if isinstance(indices, pyarrow.ChunkedArray):
        indices = indices.combine_chunks()
    return pyarrow.DictionaryArray.from_arrays(indices, values, ordered=True)


def has_infinite_times(array: Any, pyarrow: Any) -> bool:
    """Return whether times include DuckDB's 'infinity', stored as the type's largest integer."""
    kind = array.type
    if not (pyarrow.types.is_timestamp(kind) or pyarrow.types.is_date32(kind)):
        return False
    import pyarrow.compute as compute

    ends = compute.min_max(array.cast(f"int{kind.bit_width}")).as_py().values()
    return any(abs(end or 0) == 2 ** (kind.bit_width - 1) - 1 for end in ends)


def filtered(array: Any, rows: Mask, pyarrow: Any) -> Any:
    """Return the rows of an array that a mask selects, keeping the array's type."""
    try:
        kept = without_views(array, pyarrow).filter(pyarrow.array(rows))
        return kept if kept.type == array.type else kept.cast(array.type)
    except NotImplementedError:
        # Views within lists or structs cannot be filtered, but anything can be sliced.
        whole = array.combine_chunks() if isinstance(array, pyarrow.ChunkedArray) else array
        edges = np.flatnonzero(np.diff(rows, prepend=False, append=False)).reshape(-1, 2)
        runs = [whole[start:stop] for start, stop in edges.tolist() or [[0, 0]]]
        kept = pyarrow.concat_arrays(runs)
        return kept if whole is array else pyarrow.chunked_array([kept])


def declared(chunks: Any) -> tuple[list[Any], Array]:
    """Return the merged categories of chunked dictionaries, and each row's code or -1 if null.

    Each chunk has its own dictionary. The longest sets the order, and a value that it lacks goes
    just before the next known value of its own dictionary.
    """
    dictionaries = [_python_values(chunk.dictionary) for chunk in chunks.chunks]
    order: list[Any] = []
    for values in sorted(dictionaries, key=len, reverse=True):
        known, before = set(order), {}
        waiting: list[Any] = []
        for value in dict.fromkeys(values):
            if value in known:
                before[value], waiting = waiting, []
            elif value is not None:
                waiting.append(value)
        order = [new for value in order for new in (*before.get(value, ()), value)] + waiting
    place = {value: code for code, value in enumerate(order)}
    codes = [np.zeros(0, np.int64)]
    for chunk, values in zip(chunks.chunks, dictionaries, strict=True):
        places = np.array([*(place.get(value, -1) for value in values), -1])
        codes.append(places[chunk.indices.cast("int64").fill_null(-1).to_numpy()])
    return order, np.concatenate(codes)


def _python_values(array: Any) -> list[Any]:
    restored = as_pandas(array)
    values: list[Any] = array.to_pylist() if restored is None else restored.tolist()
    return [None if value != value else value for value in values]


def as_pandas(array: Any, metadata: dict[bytes, bytes] | None = None) -> Any:
    """Return the periods or intervals that pandas stored in an array as a Series, or else None.

    If pandas has not registered these extension types, only the field's `metadata` names them.
    """
    kind, metadata = array.type, metadata or {}
    name = getattr(kind, "extension_name", metadata.get(b"ARROW:extension:name", b"").decode())
    if name not in ("pandas.period", "pandas.interval"):
        return None
    try:
        import pandas
    except ImportError:
        return None
    if hasattr(kind, "storage_type"):
        options = json.loads(kind.__arrow_ext_serialize__())
        array = array.cast(kind.storage_type)
    else:
        options = json.loads(metadata[b"ARROW:extension:metadata"])
    if name == "pandas.period":
        ordinals = array.fill_null(np.iinfo(np.int64).min).to_numpy()
        return pandas.Series(pandas.PeriodIndex.from_ordinals(ordinals, freq=options["freq"]))
    left, right = (side.to_pandas() for side in array.flatten())
    return pandas.Series(pandas.IntervalIndex.from_arrays(left, right, options["closed"]))
