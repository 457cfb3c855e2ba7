"""The weights under each measure.

A pair's weight depends on no other column. So one matrix over every scale of every column serves
all combinations of scales. It has some sixteen times the pairs, and is made where that is cheap.
"""

import math
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...progress import Monitor
from ...view.derived.search import displayed_weights, for_selection, weighs_selection
from ...view.derived.selected_weights import selection_cache
from ...view.scene import Scene
from ...weighting import WeightCache, Weights
from ...weighting.chance import SIGNIFICANCE
from ...weighting.measures.custom import CustomMeasure
from ...weighting.measures.kernel import Kernel
from ...weighting.registry import find_measure, measures
from ..wire.geometry import weights_payload
from ..wire.payloads import Payload
from . import limits
from .choices import Choices, Placings

#: In milliseconds: for one measure on the saved scales, and for all further weights together.
_ONE_MEASURE, _FURTHER = 150, 120
#: The further weights may take so many bytes, and one more for every four cells.
_FURTHER_SIZE = 14_000
#: What preparing a column takes: in milliseconds, and for each row.
_COLUMN_COST, _ROW_COST = 0.1, 4e-5
_FIRST_SERVED = ("pearson", "gaussian", "euclidean")


@dataclass(eq=False)
class Weighing:
    """One measure's weights. Those of `separation` are for one colour."""

    scene: Scene
    #: The colour that it is for, if that matters, as a case of js/src/offline/wire.ts.
    color: Payload
    #: The placings that it covers, beside the saved ones.
    further: dict[str, list[int]] = field(default_factory=dict)
    weights: Weights = field(init=False)

    @property
    def measure(self) -> str:
        return str(self.scene["measure"])

    @property
    def options(self) -> dict[str, Any]:
        return self.scene.options_for(self.measure)

    @property
    def kernel(self) -> type[Kernel]:
        return find_measure(self.measure).kernel

    @property
    def depends_on_scale(self) -> bool:
        return self.kernel.depends_on_scale(self.options)

    def covers(self, placings: Placings) -> bool:
        return all(each in self.further.get(name, ()) for name, each in placings.items())

    def among(self, names: list[str], placings: Placings) -> Weights:
        return self.weights.subset(_alias(name, placings.get(name, 0)) for name in names)


class Weighings:
    """`ordered` are the columns whose weights the bars show. The XY plot may have others."""

    def __init__(self, choices: Choices, ordered: set[str]) -> None:
        self._choices, saved = choices, choices.saved
        self.ordered, self._names = map(saved.in_table_order, (ordered, choices.axes))
        self.is_selection = weighs_selection(saved)
        self._scene = choices.scene()
        self.each: list[Weighing] = []
        if saved.table.engine:
            return
        self.cache = selection_cache(self._scene) if self.is_selection else saved.weight_cache
        # A measure that nobody chose must not warn.
        with np.errstate(all="ignore"):
            for weighing in self._planned():
                with suppress(InputError):
                    weighing.weights = self._weighed(weighing)
                    self.each.append(weighing)

    def case(self, scene: Scene, placings: Placings, names: list[str]) -> Payload:
        """The choices under which a scene's weights among some columns hold."""
        weighing = self._weighing(scene)
        pattern = self._choices.pattern(placings, names if weighing.depends_on_scale else ())
        return {"measure": weighing.measure, "placings": pattern, **weighing.color}

    def _weighing(self, scene: Scene) -> Weighing:
        is_by_color = scene["measure"] == "separation"
        is_by_color &= not {"k", "classes"} & set(scene["measure_options"])
        return Weighing(scene, {"color": self._choices.color_of(scene)} if is_by_color else {})

    def _planned(self) -> list[Weighing]:
        choices, own = self._choices, self._scene["measure"]
        names = [own] if choices.fixed["measure"] else [own, *_FIRST_SERVED, *measures()]
        built_in = (n for n in dict.fromkeys(names) if find_measure(n).kernel is not CustomMeasure)
        planned = [self._weighing(choices.scene(measure=name)) for name in built_in]
        planned = [w for w in planned if w.measure == own or self._cost(w, {})[0] <= _ONE_MEASURE]
        cells = min(self._scene.table.n_rows * len(self._names), limits.MAX_CELLS)
        budget = limits.Budget(_FURTHER, _FURTHER_SIZE + cells / 4)
        offered = {name: [each] for name, each in choices.offered(self._names).items()}
        every = {n: list(range(1, len(c.placings))) for n, c in choices.columns.items()}
        every = {name: every[name] for name in self._names if every.get(name)}

        def extend(weighings: list[Weighing], further: dict[str, list[int]]) -> None:
            # Whether width bins beat chance cannot be told from the pairs' p-values.
            for each in (w for w in weighings if w.depends_on_scale and "binning" not in w.options):
                more = np.subtract(self._cost(each, further), self._cost(each, each.further))
                if more[0] > 0 and budget.spend(*more):
                    each.further = further

        extend([each for each in planned if each.measure == own], every)
        extend(planned, offered)
        extend([each for each in planned if each.measure == "pearson"], every)
        if any(each.color for each in planned):
            for color in choices.other_colors:
                weighing = self._weighing(choices.scene(measure="separation", color=color))
                if budget.spend(*self._cost(weighing, {})):
                    planned.append(weighing)
        extend(planned, offered)
        extend(planned, every)
        # The page has the saved weights anyway.
        is_fixed = choices.fixed["measure"] and choices.fixed["scales"]
        return planned[1:] if is_fixed else planned

    def _cost(self, weighing: Weighing, further: Mapping[str, list[int]]) -> tuple[float, float]:
        """In milliseconds, and in bytes."""
        table, kernel = self.cache.table, weighing.kernel
        count = len(self._names) + sum(map(len, further.values()))
        has_missing = any(table.columns[name].missing is not None for name in self._names)
        pair, pairs = kernel.pair_cost(table.n_rows, has_missing, weighing.options), count**2 / 2
        milliseconds = pairs * pair / 1e6 + count * (_COLUMN_COST + _ROW_COST * table.n_rows)
        return milliseconds, 4 * pairs * (1 + (kernel.flips_matter or bool(kernel.correlations)))

    def _weighed(self, weighing: Weighing) -> Weights:
        cache, options = self.cache, weighing.options
        if self.is_selection:
            options = for_selection(self._scene, options)
        names, scales, columns = [], dict(cache.scales), {}
        # A column's placings stand together, as a pair is weighed in the table's order.
        for name, column in cache.table.columns.items() if weighing.further else ():
            columns[name] = column
            for placing in weighing.further.get(name, ()):
                names.append(alias := _alias(name, placing))
                columns[alias] = replace(column, name=alias)
                scales[alias] = self._choices.columns[name].placings[placing]
        if names:
            table = cache.table.with_columns()
            table.columns = columns
            cache = WeightCache(table, scales)
        return cache.get(weighing.measure, [*self._names, *names], monitor=Monitor(), **options)

    def payload(self) -> Payload:
        return {
            "weighed": self._names,
            "asWeighed": self.case(self._scene, {}, list(self._choices.columns)),
            "weightNotices": list(
                displayed_weights(self._choices.saved, set(self.ordered)).notices
            ),
            "weighings": [self._payload(each) for each in self.each],
        }

    def _payload(self, weighing: Weighing) -> Payload:
        weights, ordered = weighing.weights, weighing.among(self.ordered, {})
        shared = weighing.among(self._names, {}).shared_rows
        further = [
            [name, placing] for name, placings in weighing.further.items() for placing in placings
        ]
        is_tested = bool(further) and ordered.beats_chance is not None
        return {
            **weights_payload(ordered, self.is_selection, False),
            **weighing.color,
            "names": None,
            "further": further if weighing.depends_on_scale else None,
            "values": _triangle(weights.values),
            "opposed": _triangle(weights.opposed),
            "pValues": _triangle(weights.p_values),
            "sharedRows": _triangle(shared),
            "chanceLimit": SIGNIFICANCE / math.comb(len(self.ordered), 2) if is_tested else None,
            "notices": list(ordered.notices),
        }


def _alias(name: str, placing: int) -> str:
    return f"{name}\0{placing}" if placing else name


def _triangle(matrix: Array | None) -> bytes | None:
    if matrix is None:
        return None
    return bytes(matrix[np.tril_indices(len(matrix), -1)].astype("<f4").tobytes())
