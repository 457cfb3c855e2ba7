"""The static figure of `ParallelCoordinates`."""

import numpy as np

from ..view.derived.facets import facets
from ..view.derived.search import displayed_weights, weighs_selection
from ..view.scene import Scene
from .backends.backend import Backend
from .layout.number_text import score_text
from .layout.page import Page, selection_notes
from .layout.sampling import PATH_COST, omission_notes, preview_axes, preview_strips
from .marks.panel import Panel
from .marks.xy import draw_xy, xy_height

#: Where space is short, the XY plot's squares shrink to this share of their sides.
_MIN_XY_SHARE = 0.5


def plot_figure(scene: Scene, backend: Backend) -> None:
    order, strips = scene.settings.order, facets(scene)
    if backend.is_preview:
        panel = Panel(scene, preview_axes(scene.settings), strips[: preview_strips(len(order))])
    else:
        panel = Panel(scene, scene.settings, strips)
    weights = displayed_weights(scene, set(order))
    measure = scene.settings.measure.replace("_", " ")
    score = score_text(weights.score(order, scene.settings.flipped))
    rows = " in the selected rows" if weighs_selection(scene) else ""
    if not scene.table.has_every_row and weights.n_rows < (
        scene.selected_count if rows else scene.rows.n_rows
    ):
        rows += f" (a sample of {weights.n_rows:,})"
    note = f"Bars: {measure} of adjacent axes{rows}, {score} in all"
    if weights.beats_chance is False:
        note += "; no pair is stronger than chance"
    notes = omission_notes(
        axes=(len(panel.order), len(order)), facets=(len(panel.facets), len(strips))
    )
    notes += ([note] if len(order) > 1 else []) + selection_notes(scene, backend, panel.order)
    usual_xy, min_xy = xy_height(scene), xy_height(scene, _MIN_XY_SHARE)

    def tightest(width: float) -> tuple[float, float]:
        wide, tall = panel.tightest(width)
        return wide, tall + min_xy

    min_size = (panel.min_width, panel.min_height + usual_xy)
    cost = panel.row_cost + (2 * PATH_COST if scene.settings.scatter else 0)
    page = Page(scene, backend, scene.settings.height + usual_xy, min_size, notes, tightest, cost)
    bottom = page.bottom
    if scene.settings.scatter:
        spare = bottom - page.top - panel.min_height
        fair = (bottom - page.top) * usual_xy / (scene.settings.height + usual_xy)
        share = float(np.interp(min(spare, fair), [min_xy, usual_xy], [_MIN_XY_SHARE, 1]))
        bottom -= xy_height(scene, share)
    panel.draw(page, page.top, bottom, weights)
    if scene.settings.scatter:
        draw_xy(page, bottom, share)
    page.finish()
