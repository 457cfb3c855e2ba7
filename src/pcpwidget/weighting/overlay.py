"""The XY plot's overlay: the fitted line or grid of bins on which a measure bases its weight."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..arrays import Array, Codes, Floats, Mask
from ..scales.scale import HIGH, LOW, MISSING, OVER, UNDER, Scale, code_at, decode
from .binning import bin_column
from .cache import WeightCache
from .measures.correlation import Euclidean, Pearson, Spearman
from .measures.dependence import Binned
from .registry import find_measure

#: More bands than this would be a few pixels wide.
_MAX_BANDS = 64
#: A cell is marked when it exceeds its expected count by this many standard errors.
_MIN_RESIDUAL = 2.0
_CURVE_POINTS = 101

Pairs = list[tuple[int, int]]


@dataclass(frozen=True)
class Overlay:
    """A caption, and either a grid or a line. Coordinates are codes: 16-bit axis positions."""

    note: str
    #: For each axis, the least and greatest code of each band of the grid.
    bands: list[Pairs] = field(default_factory=list)
    #: The (x band, y band) indices of the cells that hold more rows than chance would give.
    cells: Pairs = field(default_factory=list)
    #: The points of the line or curve, as codes.
    line: Pairs = field(default_factory=list)


def overlay_of(
    cache: WeightCache,
    scales: tuple[Scale, Scale],
    measure: Any,
    options: Mapping[str, Any],
    rows_weighed: int,
    is_opposed: bool,
) -> Overlay:
    """Return the overlay that explains a measure's weight for the two columns of `scales`.

    `is_opposed` says that exactly one of the two axes is flipped.
    """
    found = find_measure(measure)
    kernel, codes = found.kernel, [scale.codes_in(cache.table) for scale in scales]
    shared = (codes[0] != MISSING) & (codes[1] != MISSING)
    if not shared.any():
        return Overlay("No row has both values.")
    if issubclass(kernel, Binned):
        return _grid(cache, scales, codes, kernel, options, rows_weighed)
    x, y = (each[shared] for each in codes)
    if issubclass(kernel, Pearson) and (np.ptp(x) == 0 or np.ptp(y) == 0):
        return Overlay("One column does not vary in these rows, so no line fits.")
    nearer = "The nearer the rows keep to it, the higher the weight."
    if issubclass(kernel, Spearman):
        return Overlay(f"The curve is a straight fit to the ranks. {nearer}", line=_rank_fit(x, y))
    if issubclass(kernel, Pearson):
        return Overlay(
            f"The line is a least-squares fit on these scales. {nearer}", line=_fit(x, y)
        )
    if issubclass(kernel, Euclidean):
        ends = (HIGH, LOW) if is_opposed else (LOW, HIGH)
        note = "A row on the diagonal has a level line. The weight is minus the distance from it."
        return Overlay(note, line=[(LOW, ends[0]), (HIGH, ends[1])])
    return Overlay(found.description and f"{found.description}.")


def _grid(
    cache: WeightCache,
    scales: tuple[Scale, Scale],
    codes: list[Codes],
    kernel: type[Binned],
    options: Mapping[str, Any],
    rows_weighed: int,
) -> Overlay:
    """Return a binned measure's overlay: its bins, and the cells that are fuller than chance."""
    wanted = int(options.get("bins") or kernel.usual_bins(rows_weighed))
    binning = (
        "lowest_rank" if options.get("assume_uniform") else options.get("binning", "frequency")
    )
    names = [scale.column.name for scale in scales]
    as_weighed = cache.scaled_column if kernel.depends_on_scale(options) else cache.table.column
    bins = [bin_column(as_weighed(name), wanted, binning)[0] for name in names]
    counts_missing = options.get("missing") == "bin"
    (across, x_bins), (up, y_bins) = (
        _bands(*each, counts_missing) for each in zip(scales, codes, bins, strict=True)
    )
    size = f"{len(set(x_bins))} \N{MULTIPLICATION SIGN} {len(set(y_bins))} bins"
    if max(len(across), len(up)) > _MAX_BANDS:
        return Overlay(f"The measure counts rows in {size}, too fine a grid to draw.")
    rows = ((codes[0] != MISSING) & (codes[1] != MISSING)) | counts_missing
    shape = [int(each.max()) + 1 for each in bins]
    keys = bins[0][rows].astype(np.intp) * shape[1] + bins[1][rows]
    joint = np.bincount(keys, minlength=shape[0] * shape[1]).reshape(shape)
    cells = [(i, j) for i, j in np.argwhere(_above_chance(joint)[np.ix_(x_bins, y_bins)]).tolist()]
    which = "Shaded cells hold" if cells else "No cell holds"
    note = f"The measure counts rows in {size}. {which} clearly more than chance would put there."
    return Overlay(note, [across, up], cells)


def _above_chance(joint: Array) -> Mask:
    """Mark the cells whose adjusted residual (Haberman's z-score) exceeds `_MIN_RESIDUAL`."""
    total = joint.sum()
    x_shares, y_shares = joint.sum(axis=1) / total, joint.sum(axis=0) / total
    expected = total * np.outer(x_shares, y_shares)
    spread = np.sqrt(expected * np.outer(1 - x_shares, 1 - y_shares))
    return np.asarray((joint - expected > _MIN_RESIDUAL * spread) & (spread > 0))


def _bands(scale: Scale, codes: Codes, bins: Codes, with_missing: bool) -> tuple[Pairs, list[int]]:
    """Return the code range of each band on an axis, and its bin. Rare categories may share one."""
    present = codes != MISSING
    present_codes, row_bins = codes[present], bins[present]
    if count := len(scale.column.categories):
        of_category = np.full(count, -1)
        of_category[np.minimum(decode(present_codes) * count, count - 1).astype(np.intp)] = row_bins
        used = np.flatnonzero(of_category >= 0).tolist()
        bands = [(code_at(i / count), code_at((i + 1) / count)) for i in used]
        numbers = of_category[used].tolist()
    else:
        count = int(row_bins.max()) + 1
        least, most = np.full(count, OVER, np.uint16), np.zeros(count, np.uint16)
        np.minimum.at(least, row_bins, present_codes)
        np.maximum.at(most, row_bins, present_codes)
        # Any cut between the nearest rows of two bins separates them. Halfway touches neither.
        cuts = np.clip((most[:-1].astype(int) + least[1:]) // 2, LOW, HIGH).tolist()
        bands, numbers = list(zip([UNDER, *cuts], [*cuts, OVER], strict=True)), list(range(count))
    if with_missing and not present.all():
        return [*bands, (MISSING, MISSING)], [*numbers, int(bins.max())]
    return bands, numbers


def _least_squares(x: Floats, y: Floats, at: Floats) -> Floats:
    """Fit a line to `x` and `y`, and evaluate it at `at`."""
    centred = x - x.mean()
    return np.asarray(y.mean() + (at - x.mean()) * (centred @ y) / (centred @ centred or 1))


def _fit(x: Codes, y: Codes) -> Pairs:
    """Return the ends of the least-squares line, clipped to the range of x and to the y axis."""
    across = decode(np.arange(int(x.min()), int(x.max()) + 1))
    up = _least_squares(decode(x), decode(y), across)
    within = np.flatnonzero((up > -1e-9) & (up < 1 + 1e-9))
    ends = [*within[:1], *within[-1:]]
    return [(code_at(across[i]), code_at(float(np.clip(up[i], 0, 1)))) for i in ends]


def _rank_fit(x: Codes, y: Codes) -> Pairs:
    """Return the least-squares line through the ranks, mapped back to a curve of codes."""
    (x_ranks, x_knots, x_codes), (y_ranks, y_knots, y_codes) = _ranked(x), _ranked(y)
    across = np.linspace(x_knots[0], x_knots[-1], _CURVE_POINTS)
    up = _least_squares(x_ranks, y_ranks, across)
    points = np.column_stack([np.interp(across, x_knots, x_codes), np.interp(up, y_knots, y_codes)])
    return [(a, b) for a, b in points.clip(LOW, HIGH).round().astype(int).tolist()]


def _ranked(codes: Codes) -> tuple[Floats, Floats, Array]:
    """Return each row's mean rank, the distinct ranks, and the code of each distinct rank."""
    ties = np.bincount(codes)
    ranks, used = np.cumsum(ties) - ties / 2, np.flatnonzero(ties)
    return ranks[codes], ranks[used], used
