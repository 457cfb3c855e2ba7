"""The frame of every figure: the title and legend above the plot area, and a caption below."""

from collections.abc import Collection
from dataclasses import replace
from typing import TypeVar

import numpy as np

from ...arrays import Array
from ...color.opacity import automatic_opacity
from ...view.memo import Memo
from ...view.scene import Scene
from ...view.selection.front import front_note
from ...view.selection.trail import crumbs
from ..backends.backend import Backend, MinSize, Size
from ..backends.canvas import MARGIN, USUAL_WIDTH, Canvas, rectangle
from ..backends.font_metrics import BODY, PLOT_TITLE, SMALL, one_line
from ..marks.legend import Legend
from ..raster.layers import Layer, colored_layer, row_layers
from .fitting import wrap
from .number_text import estimate_text
from .sampling import preview_rows

_TITLE_MARGIN = 10
ByRow = TypeVar("ByRow", bound=Array)


class Page(Canvas):
    """A canvas for one scene, with its title, legend and caption, and the layers of its rows.

    The plot area runs from `top` to `bottom`; `height` is its wanted height, and `min_size` its
    usual minimum. For a file, or a chosen font size, it may get as small as `tightest` before the
    text shrinks. `row_cost` is the number of points that a row takes to draw.
    """

    def __init__(
        self,
        scene: Scene,
        backend: Backend,
        height: float,
        min_size: Size,
        notes: list[str],
        tightest: MinSize,
        row_cost: int,
    ) -> None:
        #: The rows that a preview draws, or None for all. Layers' rows are indices into it.
        self.sample = preview_rows(scene, row_cost) if backend.is_preview else None
        drawn = scene.table.n_rows if self.sample is None else len(self.sample)
        if backend.is_preview and drawn < scene.rows.n_rows:
            notes = [f"A preview, with {drawn:,} of {scene.rows.n_rows:,} rows drawn", *notes]
        scale = backend.text_scale(scene.settings.font_size)
        is_size_fixed, scale = scale is not None or backend.is_file, scale or 1

        def extra_height(width: float) -> float:
            """Return the height of the title, legend and caption."""
            above = _title(scene, width)[1] + Legend(scene, width).height
            return above + _caption(notes, width)[1]

        def min_size_at(width: float) -> Size:
            area = tightest(width) if is_size_fixed else min_size
            return area[0], area[1] + extra_height(max(width, area[0]))

        width = max(USUAL_WIDTH / scale, min_size[0])
        # Larger text makes the figure taller, rather than its axes shorter.
        height = max(height / scale, min_size[1] + max(0, height - min_size[1]) / scale)
        super().__init__(
            backend, scene.settings.theme, (width, height + extra_height(width)), min_size_at, scale
        )
        legend, (caption, below) = Legend(scene, self.width), _caption(notes, self.width)
        title, above = _title(scene, self.width)
        self.reserve_top(above)
        self.scene, self.top, self.bottom = scene, legend.height, self.height - below
        #: Whether lines come from an engine's counts, and not from the rows at hand.
        self.is_counted = not backend.is_preview and drawn < scene.rows.n_rows
        #: Caches what all panels and facets share.
        self.memo = Memo()
        self.set_rows(None)
        self.text(MARGIN, (_TITLE_MARGIN - above) / 2, title, PLOT_TITLE, name="plot title")
        legend.draw(self)
        y = self.bottom + below / 2 - 2
        self.text(MARGIN, y, caption, SMALL, self.colors.muted, name="caption")

    def set_rows(self, members: Array | None) -> None:
        """Rebuild `layers` and `pinned` for the rows in the mask `members`, or for all rows."""
        scene, self.members = self.scene, members
        rows = self.sample
        if members is not None:
            rows = np.flatnonzero(members) if rows is None else rows[members[rows]]
        pinned = np.array([row for row in scene.pinned if members is None or members[row]], int)
        self.layers = [self._of_sample(each) for each in row_layers(scene, self.theme, rows)]
        if self.backend.is_preview and scene.settings.get("lines") != "ribbons":
            self.layers = [part for each in self.layers for part in each.with_rare_in_front()]
        self.pinned = self._of_sample(colored_layer(scene, self.theme, "pinned", pinned))

    def drawn(self, by_row: ByRow) -> ByRow:
        """Return the entries of a per-row array for the rows that are drawn."""
        return by_row if self.sample is None else by_row.take(self.sample)  # type: ignore[return-value]

    def _of_sample(self, layer: Layer) -> Layer:
        """Renumber a layer's rows by their indices in the preview's sample."""
        if self.sample is None:
            return layer
        opacity = layer.chosen_opacity
        if opacity:
            # An opacity chosen for the whole table would make a small sample invisible.
            darker = opacity * self.scene.rows.n_rows / len(self.sample)
            opacity = max(opacity, min(darker, automatic_opacity(len(self.sample))))
        return replace(layer, rows=np.searchsorted(self.sample, layer.rows), chosen_opacity=opacity)

    def finish(self) -> None:
        if not self.scene.rows.n_rows:
            text, x, y = "The table has no rows.", self.width / 2, (self.top + self.bottom) / 2
            half = BODY.width(text) / 2 + 12
            self.fill([rectangle(x - half, y - 14, x + half, y + 14)], self.colors.paper)
            self.text(x, y, text, BODY, self.colors.muted, "center")
        super().finish()


def selection_notes(scene: Scene, backend: Backend, visible: Collection[str]) -> list[str]:
    """Return the caption's notes on subsets, sampling and the selection.

    Filters that are not brushes on the `visible` axes are named, as nothing else shows them.
    """
    is_sample = scene.table.n_rows < scene.rows.n_rows
    notes = []
    if trail := " \u203a ".join(crumb.text for crumb in crumbs(scene)):
        notes.append(trail[0].upper() + trail[1:])
    if is_sample and "lines" not in scene.settings and not backend.is_preview:
        notes.append(f"A sample of {scene.table.n_rows:,} of {scene.rows.n_rows:,} rows")
    if not scene.filter.conditions:
        return notes
    hidden = [scene.title(name) for name in scene.settings.brushes if name not in visible]
    hidden += dict.fromkeys(brush["label"] for brush in scene.settings.linear_brushes)
    hidden += scene.settings.row_brushes
    hidden += (
        [front_note(scene.settings.objectives, scene.settings.labels)]
        if scene.settings.front
        else []
    )
    selected, counts = f"{scene.selected_count:,}", scene.workspace.counts
    if is_sample and backend.is_preview:
        is_exact = counts is not None and counts.known_count(scene) is not None
        selected = f"About {selected if is_exact else estimate_text(scene.selected_count)}"
    count = f"{selected} of {scene.rows.n_rows:,} rows selected"
    return [*notes, f"{count}, filtered by {', '.join(hidden)}" if hidden else count]


def _title(scene: Scene, width: float) -> tuple[str, float]:
    """Return the wrapped title, and the height that it takes."""
    lines = (
        " ".join(map(one_line, line.split())) for line in scene.settings.title.strip().splitlines()
    )
    text = "\n".join(wrap(line, PLOT_TITLE, width - 2 * MARGIN, True) for line in lines)
    return text, _TITLE_MARGIN + PLOT_TITLE.height(text) if text else 0


def _caption(notes: list[str], width: float) -> tuple[str, float]:
    """Return the wrapped caption, and the height that it takes."""
    text = wrap(one_line("  ·  ".join(notes)), SMALL, width - 2 * MARGIN, True)
    return text, SMALL.height(text) + 12 if notes else 6
