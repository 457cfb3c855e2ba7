"""Every row's colour, as one byte into a palette, and the legend that explains it."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from ..arrays import Array, Floats
from ..rows.rows import Bins, Rows
from ..scales.scale import MISSING, Scale, decode
from ..scales.ticks import Tick, ticks
from ..table import Column
from ..table.bounds import raw_text
from ..table.parsing.text import MAX_CATEGORIES
from . import palettes
from .colormaps import checked_color, resolved
from .palettes import THEMES, ClassColors, Colormap

RAMP_STEPS = 255


@dataclass(frozen=True)
class Swatch:
    """One class in the legend."""

    label: str
    #: The index of its colour in the palette.
    entry: int
    #: The position code of its rows on the column's axis.
    code: int
    count: int


@dataclass(eq=False)
class Paint:
    """The colour of every row, and the legend.

    A row's colour is `palette[theme][index[row]]`. With no `index`, all rows use entry 0. The
    legend has `swatches` for classes, or `ticks` along the first `RAMP_STEPS` entries.
    """

    palette: dict[str, list[str]]
    index: Array | None = None
    title: str = ""
    swatches: list[Swatch] = field(default_factory=list)
    ticks: list[Tick] = field(default_factory=list)


def plain_paint(colormap: Any) -> Paint:
    """Give all rows one colour: the first in a list `colormap`, or else the theme's default."""
    colors = resolved(colormap) if isinstance(colormap, list) else None
    chosen = colors[0] if isinstance(colors, list) else None
    return Paint({theme: [chosen or palettes.PLAIN[theme]] for theme in THEMES})


def column_paint(
    rows: Rows,
    scale: Scale,
    axis: Scale,
    colormap: Any,
    category_order: Sequence[str],
    previous: ClassColors,
) -> Paint:
    """Colour rows by a column: by class, or along a ramp that follows `scale`.

    Classes are identified by their codes on `axis`. Categories take colours in `category_order`,
    however the axis orders them, and keep their `previous` colours.
    """
    column, every_code, colormap = scale.column, np.arange(2**16), resolved(colormap)
    values, codes = _classes(axis) or ([], None)
    labels = [raw_text(column, value) for value in values]
    if codes is None:
        entries = np.round(decode(every_code) * (RAMP_STEPS - 1)).astype(np.intp)
        colors = {theme: palettes.ramp(colormap, theme, RAMP_STEPS) for theme in THEMES}
    else:
        scale, entries = axis, np.searchsorted(codes, every_code)
        listed = list(category_order or labels)
        pairs = dict(zip(listed, _class_colors(column, listed, colormap, previous), strict=True))
        colors = {theme: [pairs[label][i] for label in labels] for i, theme in enumerate(THEMES)}
    entries[MISSING] = last = len(colors["light"])
    bins = Bins.by_code(scale, last + 1, entries.astype(np.uint8))
    counts = rows.counts([bins]).tolist()
    swatches = [Swatch(labels[i], i, code, counts[i]) for i, code in enumerate(codes or ())]
    if counts[last]:
        swatches.append(Swatch("missing", last, MISSING, counts[last]))
        colors = {theme: [*each, palettes.MISSING[theme]] for theme, each in colors.items()}
    ramp_ticks = ticks(scale) if codes is None else []
    return Paint(colors, bins.of(rows.sample), column.name, swatches, ramp_ticks)


def _class_colors(
    column: Column, labels: list[str], colormap: Colormap, previous: ClassColors
) -> list[list[str]]:
    """Return each class's colour in each theme. Labels that are hex colours name their own."""
    if column.is_category and all(map(palettes.is_hex, labels)):
        colormap = colormap or {label: checked_color(label) for label in labels}
    if not column.is_category:
        # A handful of integers is a set of classes; more of them is a rating, which has an order.
        has_order = colormap is None and (
            not palettes.are_hues(previous) if previous else len(labels) > 5
        )
    else:
        # Two levels need only be told apart.
        has_order = column.is_ordered and len(labels) > 2
    if has_order and column.is_ordered and not previous.keys() >= set(labels):
        previous = {}  # A new level needs its place in the ramp.
    return palettes.kept_colors(colormap, labels, previous, has_order)


def _classes(scale: Scale) -> tuple[list[int], list[int]] | None:
    """Return the values and codes of a column's classes, or None if it needs a ramp."""
    column = scale.column
    values = None
    if column.is_category and len(column.categories) <= MAX_CATEGORIES:
        values = list(range(len(column.categories)))
    elif column.kind == "number" and not column.has_infinity:
        few = column.few_values()
        if few is not None and all(value == int(value) for value in few):
            values = [int(value) for value in few]
    if values is None:
        return None
    codes = scale.encode(np.array(values, dtype=column.values.dtype)).tolist()
    return (values, codes) if len(set(codes)) == len(codes) else None


def rgb_paint(rgb: Floats, title: str) -> Paint:
    """Quantise a colour per row to 256, by repeatedly splitting the most varied group."""
    groups = [np.arange(len(rgb))]
    variations = [_sum_of_squares(rgb)]
    while len(groups) < 256:
        widest = int(np.argmax([variation.max() for variation in variations]))
        if variations[widest].max() < 1e-9:
            break
        rows, channel = groups.pop(widest), int(variations.pop(widest).argmax())
        upper = rgb[rows, channel] > rgb[rows, channel].mean()
        groups += [rows[upper], rows[~upper]]
        variations += [_sum_of_squares(rgb[half]) for half in groups[-2:]]
    index = np.zeros(len(rgb), dtype=np.uint8)
    for entry, rows in enumerate(groups):
        index[rows] = entry
    means = np.array([rgb[rows].sum(axis=0) / max(len(rows), 1) for rows in groups])
    return Paint(dict.fromkeys(THEMES, palettes.to_hex(means)), index, title)


def _sum_of_squares(rgb: Floats) -> Floats:
    return np.asarray(rgb.var(axis=0) * len(rgb)) if len(rgb) else np.zeros(3)
