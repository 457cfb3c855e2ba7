"""`weights`, and the cache that computes a table's weights only once."""

import hashlib
import threading
from collections.abc import Iterable, Mapping
from numbers import Number
from typing import Any, NamedTuple

import numpy as np

from ..engines import mentioned_names, open_rows
from ..progress import Monitor, watching
from ..scales.scale import Scale
from ..table import Column, Table, as_table
from ..table.brushes import is_listlike
from ..table.containers.sources import MAX_CELLS
from .binning import class_codes
from .counted import counted_kernel
from .explained import Explained
from .matrix import Evidence, Weights
from .measures.custom import PairFunction
from .measures.kernel import Kernel, check_cells, check_pairs
from .population import NotCounted, Population
from .positions import as_positions, is_rescaled, same_positions, spanning
from .registry import DEFAULT_MEASURE, Measure, find_measure

_MAX_ENTRIES = 64
_MAX_BYTES = 500_000_000


class _Entry(NamedTuple):
    """The cached weights among `names`, for one measure and its options."""

    key: tuple[Measure, dict[str, object]]
    #: Keeps alive the objects whose `id` is part of the key.
    options: dict[str, Any]
    names: frozenset[str]
    weights: Weights


class WeightCache:
    """A least-recently-used cache of one table's weights.

    It is safe to share among threads, and none waits for another's computation. Measures that
    depend on scale use the positions on `scales`, a mapping by column name. With a `population`,
    the table is its sample, and measures that can be computed from sums use all of its rows.
    """

    def __init__(
        self,
        table: Any,
        scales: Mapping[str, Scale] | None = None,
        population: Population | None = None,
    ) -> None:
        self.table: Table = as_table(table)
        self.scales, self.population = dict(scales or {}), population
        self._sample_cache: WeightCache | None = None
        self._positions = {name: position for position, name in enumerate(self.table.columns)}
        self._entries: list[_Entry] = []
        self._lock = threading.Lock()
        #: Importance results by (target, column). They do not depend on scales.
        self.explained: dict[tuple[str, str], Explained] = {}

    def with_scales(self, scales: Mapping[str, Scale]) -> "WeightCache":
        """Return a cache for other scales that keeps the weights which still hold.

        Return this cache if the new scales move no value.
        """
        cache = WeightCache(self.table, scales, self.population)
        changed = {
            name
            for name in self.scales.keys() | scales.keys()
            if not same_positions(self._rescaling(name), cache._rescaling(name))
        }
        if not changed:
            return self
        cache.explained = self.explained
        with self._lock:
            cache._entries = [
                entry
                for entry in self._entries
                if changed.isdisjoint(entry.names)
                or not entry.key[0].kernel.depends_on_scale(entry.options)
            ]
        return cache

    def with_table(self, table: Table) -> "WeightCache":
        """Return an empty cache with the same scales, for a row subset or reordered categories."""
        population = self.population if table.n_rows == self.table.n_rows else None
        return WeightCache(table, self.scales, population)

    def without_query(
        self, measure: str | PairFunction, names: list[str], **options: Any
    ) -> "WeightCache":
        """Return this cache if these weights need no engine query, or else the sample's cache."""
        if self.population is None or self.has(measure, names, **options):
            return self
        try:
            self._counted(measure, self.in_table_order(names), None, options)
        except NotCounted:
            return self.of_sample()
        return self

    def of_sample(self) -> "WeightCache":
        """Return a cache that weighs only the sample, and so never queries the engine."""
        if self.population is None:
            return self
        if self._sample_cache is None:
            self._sample_cache = WeightCache(self.table, self.scales, self.population.uncounted())
        return self._sample_cache

    def _rescaling(self, name: str) -> Scale | None:
        """Return the column's scale, or None if it is plain min-max scaling."""
        scale, column = self.scales.get(name), self.table.columns.get(name)
        return scale if scale and column and is_rescaled(scale, column) else None

    def scaled_column(self, name: str) -> Column:
        """Return a column with its values transformed by its axis's scale."""
        scale, column = self._rescaling(name), self.table.columns[name]
        return column if scale is None else as_positions(scale, column)

    def get(
        self,
        measure: str | PairFunction = DEFAULT_MEASURE,
        names: Iterable[str] | None = None,
        *,
        monitor: Monitor | None = None,
        **options: Any,
    ) -> Weights:
        """Return the weights among `names`, by default all columns that can be axes."""
        wanted = self.table.names if names is None else self.table.resolve(names, "columns")
        found, options = self._resolve(measure, options)
        key = _key(found, options)
        known = self._find(key, wanted)
        if known is None:
            ordered = self.in_table_order(wanted)
            pairs = len(ordered) * (len(ordered) - 1) // 2
            with watching(monitor) as watcher:
                kernel = self.kernel(measure, ordered, pairs, watcher, options)
                records = kernel.matrix()
            values = records.pop("values")
            assumptions = [kernel.assumptions(index) for index in range(len(ordered))]
            evidence = Evidence(
                kernel.n_rows, records, kernel.overlap, kernel.levels, kernel.correlations,
                assumptions, self.population.notices(kernel.n_rows) if self.population else (),
            )  # fmt: skip
            known = Weights._measured(values, ordered, found.name, evidence)
            self._store(_Entry(key, options, frozenset(ordered), known))
        return known.subset(wanted)

    def has(self, measure: str | PairFunction, names: list[str], **options: Any) -> bool:
        """Return whether these weights are already cached."""
        return self._find(_key(*self._resolve(measure, options)), names) is not None

    def in_table_order(self, names: Iterable[str]) -> list[str]:
        """Sort names as in the table. Pairs are weighed in this order, so results never vary."""
        return sorted(names, key=self._positions.__getitem__)

    def kernel(
        self,
        measure: str | PairFunction,
        names: list[str],
        pairs: int,
        monitor: Monitor,
        options: dict[str, Any],
    ) -> Kernel:
        """Prepare the measure to weigh `pairs` pairs among `names`. Its weights are not cached."""
        if counted := self._counted(measure, names, monitor, options):
            return counted
        found, options = self._resolve(measure, options)
        columns, rows = [self.table.columns[name] for name in names], self.table.n_rows
        has_missing = any(column.missing is not None for column in columns)
        check_pairs(found.name, found.kernel.pair_cost(rows, has_missing, options), pairs, rows)
        check_cells(len(columns), rows)
        if found.kernel.depends_on_scale(options):
            columns = [self.scaled_column(name) for name in names]
        return found.kernel(columns, monitor, *found.arguments, **options)

    def _counted(
        self,
        measure: str | PairFunction,
        names: list[str],
        monitor: Monitor | None,
        options: dict[str, Any],
    ) -> Kernel | None:
        """Prepare the measure over the whole population; None if only the sample can be used."""
        if self.population is None:
            return None
        columns = [self.table.columns[name] for name in names]
        scales = [self._rescaling(column.name) or spanning(column) for column in columns]
        found, options = self._resolve(measure, options)
        return counted_kernel(found, self.population, columns, scales, monitor, options)

    def _resolve(self, measure: object, options: dict[str, Any]) -> tuple[Measure, dict[str, Any]]:
        """Look up the measure and check its options, turning `classes` into a column."""
        found = find_measure(measure)
        found.check(options)
        classes = options.get("classes")
        if found.kernel.takes_classes and classes is not None:
            options = {**options, "classes": self._class_column(classes)}
        return found, options

    def _class_column(self, classes: Any) -> Column:
        if isinstance(classes, Column):
            self.table.check_length(classes, "classes")
            return classes
        if isinstance(classes, str | int):
            return self.table.column(classes, "classes")
        labelled = self.table.find(classes) if isinstance(classes, tuple) else None
        return labelled or self.table.per_row(classes, "classes")

    def _find(self, key: object, names: list[str]) -> Weights | None:
        with self._lock:
            for position, entry in enumerate(self._entries):
                if entry.key == key and entry.names.issuperset(names):
                    self._entries.append(self._entries.pop(position))
                    return entry.weights
        return None

    def _store(self, new: _Entry) -> None:
        with self._lock:
            kept = [e for e in self._entries if e.key != new.key or not e.names <= new.names]
            # The newest always stays, whatever its size.
            while kept and (
                len(kept) >= _MAX_ENTRIES
                or sum(entry.weights.nbytes for entry in kept) > _MAX_BYTES
            ):
                del kept[0]
            self._entries = [*kept, new]


def _key(measure: Measure, options: dict[str, Any]) -> tuple[Measure, dict[str, object]]:
    settings = {**measure.defaults, **options}
    return measure, {name: _fingerprint(value) for name, value in settings.items()}


def _fingerprint(value: Any) -> object:
    """Return what stands for an option's value in a cache key."""
    if isinstance(value, Column):
        return hashlib.sha1(class_codes(value).tobytes(), usedforsecurity=False).digest()
    if value is None or isinstance(value, str | Number | np.bool_):
        return type(value), value
    if isinstance(value, tuple):
        return tuple(map(_fingerprint, value))
    # Other objects may have been mutated since, so only functions can match an earlier key.
    return id(value) if callable(value) else object()


def as_cache(
    data: Any,
    columns: Iterable[str] | None = None,
    pushdown: bool | None = False,
    options: Mapping[str, Any] | None = None,
    monitor: Monitor | None = None,
) -> tuple[WeightCache, list[str]]:
    """Return a cache for `data`, which may already be one, and the names of the chosen columns."""
    if isinstance(data, WeightCache):
        return data, as_table(data.table, columns).names
    columns = list(columns) if is_listlike(columns) else columns  # type: ignore[arg-type]
    names = None if columns is None else (columns, mentioned_names((options or {}).values()))
    rows = open_rows(data, pushdown, lambda n, p: n * p <= MAX_CELLS, names=names, monitor=monitor)
    cache = WeightCache(as_table(rows.sample, columns), population=Population.of(rows))
    return cache, cache.table.names


def weights(
    data: Any,
    measure: str | PairFunction = DEFAULT_MEASURE,
    *,
    columns: Iterable[str] | None = None,
    pushdown: bool | None = None,
    monitor: Monitor | None = None,
    **options: Any,
) -> Weights:
    """Compute a weight for every pair of columns; higher means better neighbours.

    Parameters
    ----------
    data : table
        A data frame, a dict of columns, a 2D array, or any other table that the widgets accept.
    measure : str or callable, default "mutual_information"
        A name from `measures()`, or a function of two arrays as in `register_measure`.
    columns : iterable of str, optional
        The columns to use. By default, all that can be axes.
    pushdown : bool, optional
        Whether a lazy table stays in its engine (DuckDB, polars, Dask or Spark) instead of being
        loaded into memory. By default its size decides.
    monitor : pcpwidget.progress.Monitor, optional
        Receives progress reports, and can cancel the work.
    **options
        Options of the measure, such as `bins` for mutual information.

    Returns
    -------
    Weights
        The symmetric matrix of weights, with the names of its columns.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> table = {"a": [1, 2, 3, 4], "b": [2, 4, 1, 3], "c": [1, 2, 4, 3]}
    >>> weights = pcp.weights(table, "pearson")
    >>> weights.names
    ['a', 'b', 'c']
    >>> weights.values.round(2).tolist()
    [[0.0, 0.0, 0.8], [0.0, 0.0, 0.4], [0.8, 0.4, 0.0]]
    """
    find_measure(measure).check(options)
    cache, names = as_cache(data, columns, pushdown, options, monitor)
    return cache.get(measure, names, monitor=monitor, **options)
