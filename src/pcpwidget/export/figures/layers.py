"""The rows to draw and their colours: the selected ones, in front of all in grey."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ...arrays import Array, Floats
from ...color import palettes
from ...color.opacity import CONTEXT_STRENGTH, automatic_opacity
from ...view.scene import Scene


@dataclass(eq=False)
class Layer:
    """`palette[entries[i]]` is the colour of `rows[i]`."""

    name: str
    rows: Array
    palette: Floats
    entries: Array
    chosen_opacity: float | None = None
    strength: float = 1
    has_classes: bool = False

    @property
    def opacity(self) -> float:
        return self.chosen_opacity or automatic_opacity(len(self.rows))

    @property
    def line_width(self) -> float:
        return 1.6 if len(self.rows) <= 40 else 1.25 if len(self.rows) <= 400 else 1

    @cached_property
    def weights(self) -> Floats:
        """What each row adds to a pixel: a count and, with several colours, red, green and blue."""
        counts = np.ones((1, len(self.rows)))
        if len(self.palette) == 1:
            return counts
        return np.concatenate([counts, self.palette.T[:, self.entries]])

    def shuffled(self) -> tuple[Array, Floats]:
        """Rows and colours in a fixed random order, so that no class is the one drawn last."""
        order = np.random.default_rng(0).permutation(len(self.rows))
        return self.rows[order], self.palette[self.entries[order]]


def colored_layer(scene: Scene, theme: str, name: str, rows: Array) -> Layer:
    paint = scene.paint()
    entries = np.zeros(len(rows), np.uint8) if paint.index is None else paint.index[rows]
    palette = palettes.to_rgb(paint.palette[theme] or [palettes.PLAIN[theme]])
    has_classes = bool(paint.swatches) and not paint.ticks
    return Layer(name, rows, palette, entries, scene["opacity"], has_classes=has_classes)


def row_layers(scene: Scene, theme: str, within: Array | None = None) -> list[Layer]:
    """From back to front, without empty ones. `within` is a mask of the only rows to draw."""
    every = np.arange(len(scene.selected)) if within is None else np.flatnonzero(within)
    selected = colored_layer(scene, theme, "selected", every[scene.selected[every]])
    grey, entries = palettes.to_rgb([palettes.CONTEXT[theme]]), np.zeros(len(every), np.uint8)
    context = Layer("context", every, grey, entries, scene["opacity"], CONTEXT_STRENGTH)
    layers = [context, selected] if len(selected.rows) < len(every) else [selected]
    return [layer for layer in layers if len(layer.rows)]


def pinned_layer(scene: Scene, theme: str) -> Layer:
    return colored_layer(scene, theme, "pinned", np.array(scene["pinned"], dtype=int))
