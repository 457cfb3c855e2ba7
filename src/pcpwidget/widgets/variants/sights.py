"""What each measure sees in the saved pair of the XY plot."""

from itertools import product

from ...weighting.overlay import Overlay, overlay_of
from ..wire.payloads import Payload
from . import limits
from .choices import Choices
from .weighings import Weighings

#: In milliseconds, for the sights on further scales.
_FURTHER_SIGHTS = 60


def sights_payload(choices: Choices, weighings: Weighings) -> list[Payload]:
    pair = choices.saved["scatter"]
    if not pair or not choices.columns:
        return []
    budget, cache = limits.Budget(_FURTHER_SIGHTS), weighings.cache
    cost = 0.3 + 1e-4 * cache.table.n_rows
    x, y = (choices.columns[name].placings for name in pair)
    by_measure = {each.measure: each for each in reversed(weighings.each)}
    seen: dict[object, Overlay] = {}
    sights = []
    # Those with fewer axes changed first.
    for i, j in sorted(product(range(len(x)), range(len(y))), key=lambda at: sum(map(bool, at))):
        placings = {name: each for name, each in zip(pair, (i, j), strict=True) if each}
        for measure, weighing in by_measure.items():
            if weighing.depends_on_scale and not weighing.covers(placings):
                continue
            options, flips = weighing.scene["measure_options"], weighing.kernel.flips_matter
            for is_opposed in (False, True) if flips else (False,):
                key = (weighing.kernel, repr(options), i, j, is_opposed)
                if key not in seen and (not placings or budget.spend(cost)):
                    rows = weighing.weights.n_rows
                    seen[key] = overlay_of(cache, (x[i], y[j]), measure, options, rows, is_opposed)
                if key in seen:
                    case = {"measure": measure, "placings": choices.pattern(placings, pair)}
                    flipped = {"isOpposed": is_opposed} if flips else {}
                    sights.append(case | flipped | {"sight": vars(seen[key])})
    return sights
