"""Expressions that pandas evaluates on each partition of a Dask table, all in one task.

Dask's own expressions take seconds to optimise when there are hundreds, and its optimiser can
mistake a mask for the table that it filters. The functions here are all local, so they are
pickled by value and run on workers that have no pcpwidget.
"""

import operator
import pickle
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from typing import Any, NamedTuple

import cloudpickle
import pandas as pd


class Input(NamedTuple):
    """A Series that an expression reads from a partition, once however often it is used."""

    #: The labels of the columns that `read` needs.
    labels: tuple[Any, ...]
    read: Callable[[Any], Any]


def _method(function: Callable[..., Any]) -> Callable[..., "PandasExpression"]:
    return lambda *operands: call(function, *operands)


@dataclass(eq=False)
class PandasExpression:
    """A function of some inputs, with the operators that predicates use."""

    inputs: Mapping[Hashable, Input]
    evaluate: Callable[[Mapping[Hashable, Any]], Any]

    __and__ = _method(operator.and_)
    __or__ = _method(operator.or_)
    __invert__ = _method(operator.invert)
    __lt__ = _method(operator.lt)
    __gt__ = _method(operator.gt)
    __add__ = _method(operator.add)
    __sub__ = _method(operator.sub)
    __mul__ = _method(operator.mul)
    __truediv__ = _method(operator.truediv)

    @classmethod
    def of_input(cls, key: Hashable, source: Input) -> "PandasExpression":
        """Return the expression that is one input. Equal keys must stand for equal inputs."""
        return cls({key: source}, lambda series: series[key])

    def mask(self, frame: Any) -> Any:
        """Return a condition as a Dask Series of booleans, which are false where it is null."""
        # Dask pickles a function each time that it names a step, which is quick only for bytes.
        pickled = cloudpickle.dumps(
            ({key: each.read for key, each in self.inputs.items()}, self.evaluate)
        )

        def on_partition(partition: Any) -> Any:
            reads, evaluate = pickle.loads(pickled)
            found = evaluate({key: read(partition) for key, read in reads.items()})
            return pd.Series(found.to_numpy(bool, na_value=False), partition.index)

        labels = dict.fromkeys(label for each in self.inputs.values() for label in each.labels)
        meta = pd.Series([], frame._meta.index, bool)
        return frame[list(labels)].map_partitions(on_partition, meta=meta)


def call(function: Callable[..., Any], *operands: Any) -> PandasExpression:
    """Return the expression for a function of expressions and constants."""
    parts = [each if isinstance(each, PandasExpression) else _constant(each) for each in operands]
    inputs = {key: source for part in parts for key, source in part.inputs.items()}
    evaluators = [part.evaluate for part in parts]
    return PandasExpression(inputs, lambda series: function(*(e(series) for e in evaluators)))


def _constant(value: Any) -> PandasExpression:
    return PandasExpression({}, lambda series: value)
