"""The rows to draw and their colours: the selected rows, in front of all rows in grey.

Twins: layer.ts and layers.ts in js/src/raster/rows.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ...arrays import Array, Floats
from ...color import palettes
from ...color.opacity import CONTEXT_STRENGTH, automatic_opacity
from ...color.paint import RAMP_STEPS
from ...color.weave import ClassLook, class_looks
from ...view.scene import Scene

#: Past this, strokes blend into a blob.
MAX_STROKES = 1000
#: Past this, strokes of several colours are too many to follow through their crossings.
_MAX_CROSSING_STROKES = 200
_MAX_MIXED_SHARE = 0.12


def automatic_width(n_rows: float) -> float:
    """Return the default line width, in CSS pixels: wider for fewer rows."""
    return 1.6 if n_rows <= 40 else 1.25 if n_rows <= 400 else 1


@dataclass(eq=False)
class Layer:
    """Rows that are drawn together.

    `palette[entries[i]]` is the colour of `rows[i]`, which stands for `counts[i]` rows.
    """

    name: str
    rows: Array
    palette: Floats
    entries: Array
    chosen_opacity: float | None = None
    strength: float = 1
    chosen_width: float | None = None
    #: How each palette entry is woven, or None unless the colours are classes.
    looks: list[ClassLook] | None = None
    is_ramp: bool = False
    counts: Array | None = None

    @cached_property
    def total(self) -> int:
        """The number of the table's rows that the layer stands for."""
        return len(self.rows) if self.counts is None else int(self.counts.sum())

    @property
    def opacity(self) -> float:
        return self.chosen_opacity or automatic_opacity(self.total)

    @property
    def line_width(self) -> float:
        return self.chosen_width or automatic_width(self.total)

    @property
    def channels(self) -> int:
        """The sums that a pixel needs: a count, and more where colours are averaged."""
        return 1 if self.looks or len(self.palette) == 1 else 3 if self.is_ramp else 4

    @cached_property
    def weights(self) -> Floats:
        """What each row adds to a pixel, as channels x rows: a count, then sums for colour."""
        counts = np.ones(len(self.rows)) if self.counts is None else self.counts.astype(float)
        if self.channels == 1:
            return counts[np.newaxis]
        if self.is_ramp:
            known = counts * (self.entries < RAMP_STEPS)
            return np.stack([counts, known * self.entries, known])
        return np.vstack([counts, counts * self.palette.T[:, self.entries]])

    def mean_colors(self, sums: Array) -> Floats:
        """Return the mean colours for sums of `weights`; on a ramp, those of the mean values."""
        if self.channels == 1:
            return np.broadcast_to(self.palette[0], (sums.shape[1], 3))
        if not self.is_ramp:
            return np.asarray(np.clip(sums[1:] / sums[0], 0, 1).T)
        means = np.clip(np.round(sums[1] / np.maximum(sums[2], 1e-9)), 0, RAMP_STEPS - 1)
        return self.palette.take(np.where(2 * sums[2] < sums[0], -1, means).astype(int), axis=0)

    def classes(self) -> Iterator[tuple[int, ClassLook, "Layer"]]:
        """Yield the palette entry, `ClassLook` and one-colour layer of each class with rows."""
        for entry, look in enumerate(self.looks or []):
            own = np.flatnonzero(self.entries == entry)
            if len(own):
                width = automatic_width(min(look.rarity or self.total, self.total))
                counts = None if self.counts is None else self.counts[own]
                part = self.plain(self.rows[own], counts)
                yield entry, look, replace(part, chosen_width=self.chosen_width or width)

    def plain(self, rows: Array, counts: Array | None) -> "Layer":
        """Return a one-colour layer of `rows`, for computing their coverage."""
        return Layer(self.name, rows, self.palette[:1], np.zeros(len(rows), int), counts=counts)

    def rare_opacity(self, look: ClassLook) -> float:
        """Return the opacity that a rare class would have in a plot of its own, or else 0."""
        return automatic_opacity(look.rarity) if look.rarity and not self.chosen_opacity else 0

    def with_rare_in_front(self) -> list["Layer"]:
        """Split rare classes into a front layer, so that vector marks do not bury them."""
        opacities = np.array([self.rare_opacity(look) for look in self.looks or []])
        if not opacities.any():
            return [self]
        own = opacities[self.entries]
        return [
            replace(self, rows=self.rows[part], entries=self.entries[part], chosen_opacity=opacity)
            for part, opacity in ((own == 0, self.chosen_opacity), (own > 0, float(own.max())))
            if part.any()
        ]

    def suits_vectors(self, spots: Callable[[], list[Array]]) -> bool:
        """Return whether vector marks, which blend where they overlap, would stay legible.

        `spots` returns, for some cross-sections of the plot, the bin that each row falls in.
        """
        if len(self.rows) > MAX_STROKES or self.counts is not None:
            return False
        if len(self.rows) <= _MAX_CROSSING_STROKES or not (self.looks or self.is_ramp):
            return True
        # Neighbours on a ramp blend into a colour of the ramp.
        colors, covered, mixed = self.entries // (1 if self.looks else 32), 0, 0
        for cut in spots():
            places = np.unique(np.column_stack([cut, colors]), axis=0)[:, 0]
            sharing = np.unique(places, return_counts=True)[1]
            covered, mixed = covered + len(sharing), mixed + int((sharing > 1).sum())
        is_rare = any(look.rarity for look in self.looks or [])
        return mixed <= _MAX_MIXED_SHARE * covered and not is_rare

    def shuffled(self) -> tuple[Array, Floats]:
        """Return rows and colours in a seeded random order, but with rare classes last."""
        order = np.random.default_rng(0).permutation(len(self.rows))
        if self.looks:
            is_rare = np.array([look.rarity > 0 for look in self.looks])
            order = order[np.argsort(is_rare[self.entries[order]], kind="stable")]
        return self.rows[order], self.palette[self.entries[order]]


def colored_layer(scene: Scene, theme: str, name: str, rows: Array) -> Layer:
    """Return a layer of `rows` in the scene's colours."""
    paint = scene.paint()
    entries = np.zeros(len(rows), np.uint8) if paint.index is None else paint.index[rows]
    palette = palettes.to_rgb(paint.palette[theme] or [palettes.PLAIN[theme]])
    layer = Layer(
        name, rows, palette, entries, scene.settings.opacity, 1, scene.settings.line_width
    )
    layer.is_ramp = bool(paint.ticks)
    if paint.swatches and not paint.ticks:
        sizes = {swatch.entry: swatch.count for swatch in paint.swatches}
        layer.looks = class_looks([sizes.get(entry, 0) for entry in range(len(palette))])
    return layer


def context_layer(scene: Scene, theme: str, rows: Array) -> Layer:
    """Return a grey layer of `rows`, to lie behind the selection."""
    grey, entries = palettes.to_rgb([palettes.CONTEXT[theme]]), np.zeros(len(rows), np.uint8)
    opacity, width = scene.settings.opacity, scene.settings.line_width
    return Layer("context", rows, grey, entries, opacity, CONTEXT_STRENGTH, width)


def row_layers(scene: Scene, theme: str, rows: Array | None = None) -> list[Layer]:
    """Return the non-empty layers of `rows`, or of all rows, from back to front."""
    every = np.arange(len(scene.selected)) if rows is None else rows
    selected = colored_layer(scene, theme, "selected", every[scene.selected[every]])
    context = context_layer(scene, theme, every)
    layers = [context, selected] if len(selected.rows) < len(every) else [selected]
    return [layer for layer in layers if len(layer.rows)]
