"""A scene's sheet: the title and the legend above, a caption below, and the room between them."""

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
from ..backends.backend import Backend, Needs, Size
from ..backends.canvas import MARGIN, USUAL_WIDTH, Canvas, rectangle
from ..backends.font_metrics import BODY, PLOT_TITLE, SMALL, one_line
from ..marks.legend import Legend
from ..raster.layers import Layer, colored_layer, row_layers
from .fitting import wrap
from .number_text import estimate_text
from .sampling import preview_rows

_OVER_TITLE = 10
ByRow = TypeVar("ByRow", bound=Array)


class Page(Canvas):
    """`height` and `least` are those of the room, which runs from `top` to `bottom`.

    Where the size of the text or of the file was asked for, the room may be as small as `tightest`
    before the text shrinks. `row_cost` is the number of points that a row takes to draw.
    """

    def __init__(
        self,
        scene: Scene,
        backend: Backend,
        height: float,
        least: Size,
        notes: list[str],
        tightest: Needs,
        row_cost: int,
    ) -> None:
        #: The rows drawn, if not all. Layers number their rows by their places among these.
        self.sample = preview_rows(scene, row_cost) if backend.is_preview else None
        drawn = scene.table.n_rows if self.sample is None else len(self.sample)
        if backend.is_preview and drawn < scene.rows.n_rows:
            notes = [f"A preview, with {drawn:,} of {scene.rows.n_rows:,} rows drawn", *notes]
        scale = backend.text_scale(scene["font_size"])
        is_firm, scale = scale is not None or backend.is_file, scale or 1

        def around(width: float) -> float:
            above = _title(scene, width)[1] + Legend(scene, width).height
            return above + _caption(notes, width)[1]

        def needs(width: float) -> Size:
            room = tightest(width) if is_firm else least
            return room[0], room[1] + around(max(width, room[0]))

        width = max(USUAL_WIDTH / scale, least[0])
        # Larger text makes the figure taller, rather than its axes shorter.
        height = max(height / scale, least[1] + max(0, height - least[1]) / scale)
        super().__init__(backend, scene["theme"], (width, height + around(width)), needs, scale)
        legend, (caption, below) = Legend(scene, self.width), _caption(notes, self.width)
        title, above = _title(scene, self.width)
        self.set_aside_top(above)
        self.scene, self.top, self.bottom = scene, legend.height, self.height - below
        #: Whether lines come from an engine's counts, and not from the rows at hand.
        self.is_counted = not backend.is_preview and drawn < scene.rows.n_rows
        #: For what every panel and facet has in common.
        self.memo = Memo()
        self.take_rows(None)
        self.text(MARGIN, (_OVER_TITLE - above) / 2, title, PLOT_TITLE, name="plot title")
        legend.draw(self)
        y = self.bottom + below / 2 - 2
        self.text(MARGIN, y, caption, SMALL, self.colors.muted, name="caption")

    def take_rows(self, members: Array | None) -> None:
        """From now on `layers` and `pinned` have the rows of this mask, or all."""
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
        """The entries of the rows that are drawn."""
        return by_row if self.sample is None else by_row.take(self.sample)  # type: ignore[return-value]

    def _of_sample(self, layer: Layer) -> Layer:
        if self.sample is None:
            return layer
        opacity = layer.chosen_opacity
        if opacity:
            # One that was chosen for all rows would leave a few invisible.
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


def selection_notes(scene: Scene, backend: Backend, shown: Collection[str]) -> list[str]:
    """The trail, and the count of selected rows with any filters that the `shown` axes lack."""
    is_sample = scene.table.n_rows < scene.rows.n_rows
    notes = []
    if trail := " \u203a ".join(crumb.text for crumb in crumbs(scene)):
        notes.append(trail[0].upper() + trail[1:])
    if is_sample and "lines" not in scene.settings and not backend.is_preview:
        notes.append(f"A sample of {scene.table.n_rows:,} of {scene.rows.n_rows:,} rows")
    if not scene.filter.conditions:
        return notes
    unseen = [scene.title(name) for name in scene["brushes"] if name not in shown]
    unseen += dict.fromkeys(brush["label"] for brush in scene["linear_brushes"])
    unseen += scene["row_brushes"]
    unseen += [front_note(scene["objectives"], scene["labels"])] if scene["front"] else []
    selected, counts = f"{scene.selected_count:,}", scene.workspace.counts
    if is_sample and backend.is_preview:
        is_exact = counts is not None and counts.known_count(scene) is not None
        selected = f"About {selected if is_exact else estimate_text(scene.selected_count)}"
    count = f"{selected} of {scene.rows.n_rows:,} rows selected"
    return [*notes, f"{count}, filtered by {', '.join(unseen)}" if unseen else count]


def _title(scene: Scene, width: float) -> tuple[str, float]:
    lines = (" ".join(map(one_line, line.split())) for line in scene["title"].strip().splitlines())
    text = "\n".join(wrap(line, PLOT_TITLE, width - 2 * MARGIN, True) for line in lines)
    return text, _OVER_TITLE + PLOT_TITLE.height(text) if text else 0


def _caption(notes: list[str], width: float) -> tuple[str, float]:
    text = wrap(one_line("  ·  ".join(notes)), SMALL, width - 2 * MARGIN, True)
    return text, SMALL.height(text) + 12 if notes else 6
