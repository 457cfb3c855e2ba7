"""Finding out whether a lazy table has the same rows each time that its query runs.

Every count and `selection()` runs the query again. After an unseeded sample, or a limit on rows
that are in no order, they would each be of other rows.
"""

import re
import zlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..progress import Monitor
from .blocks import encoded, is_nominal, is_quantitative, numbers, single
from .engine import Batch, Engine, Scan
from .survey import splitmix64

#: Words in a query plan that make it worth running the query twice.
_MAY_VARY = re.compile(r"sampl|rand|shuffle|uuid|limit|slice|head|tail|top.n", re.IGNORECASE)
_STAGE = "Checking that the query repeats"


@dataclass
class Checksum:
    """A reducer that sums hashes of the cells, and so does not depend on the order of the rows."""

    types: Mapping[int, Any]

    def of(self, batch: Batch, position: int) -> int:
        total = 0
        for place, kind in self.types.items():
            array = single(batch[str(place)])
            if is_quantitative(kind):
                values, missing = numbers(array)
                values = values if missing is None else values[~missing]
                if values.dtype.kind == "f":
                    # The last digits of a sum in parallel differ from run to run.
                    with np.errstate(over="ignore"):
                        values = (values.astype(np.float32) + 0).view(np.uint32)
            else:
                distinct, indices = encoded(array)
                hashes = [zlib.crc32(repr(value).encode()) for value in distinct.to_pylist()]
                values = np.array([*hashes, zlib.crc32(b"None")])[indices]
            total += int(splitmix64(values.astype(np.uint64)).sum())
        return total % 2**64

    def merged(self, first: int, second: int) -> int:
        return (first + second) % 2**64


def repeatability_notices(
    engine: Engine, types: Mapping[int, Any], n_rows: int, monitor: Monitor
) -> list[str]:
    """Return a notice if the query gives other rows on a second run, or is free to do so."""
    plan = engine.plan()
    if engine.has_unordered_limit(plan):
        cause, fix = "limits rows that are in no fixed order", "sort it before the limit"
    elif _MAY_VARY.search(plan) and _differs_between_runs(engine, types, n_rows, monitor):
        cause, fix = "gives other rows each time that it runs", "seed its sample or sort it"
    else:
        return []
    return [
        f"The query {cause}, so the picture, the count and selection() may disagree; {fix}, or "
        f"materialise it with {engine.materialise}."
    ]


def _differs_between_runs(
    engine: Engine, types: Mapping[int, Any], n_rows: int, monitor: Monitor
) -> bool:
    hashed = {
        place: kind for place, kind in types.items() if is_quantitative(kind) or is_nominal(kind)
    }
    if not hashed:
        return False
    scan = Scan(list(hashed), None, monitor, _STAGE, n_rows)
    return engine.total(Checksum(hashed), scan) != engine.total(Checksum(hashed), scan)
