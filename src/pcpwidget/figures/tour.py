"""The static figure of `GrandTour`: the rows at one rotation."""

import math
from dataclasses import replace

import numpy as np

from ..arrays import Array, Floats
from ..color.weave import Seeds
from ..scales.scale import HIGH, LOW
from ..view.derived.guide import guide_of
from ..view.derived.tour_path import Pose, projected, tour_frame
from ..view.scene import Scene
from .backends.backend import Backend
from .backends.canvas import circle
from .backends.font_metrics import TICK, one_line
from .layout.axes import frame_for
from .layout.axis_geometry import AxisGeometry
from .layout.fitting import fits_within, shorten
from .layout.page import Page, selection_notes
from .layout.sampling import PATH_COST
from .marks.axis import draw_spine
from .marks.compass import COMPASS, draw_compass
from .marks.dots import draw_dots
from .marks.lines import draw_highlights, draw_pinned, draw_rows
from .marks.trace import draw_trace, trace_height
from .theme import THEME

TOUR = THEME.tour


def tour_figure(scene: Scene, pose: Pose, backend: Backend) -> None:
    guide = guide_of(scene)
    rotation = pose.rotation[:, : len(guide.data.used)] if guide else pose.rotation
    titles = [one_line(scene.title(name)) for name in scene.workspace.first_axes]
    share, is_scatter = (
        getattr(COMPASS.widthShare, scene.settings.display),
        scene.settings.display == "scatter",
    )
    note = "Each axis is a rotated coordinate; under it is the column that it most follows"
    notes = ([] if is_scatter else [note]) + selection_notes(scene, backend, [])
    cost = PATH_COST + (1 if is_scatter else len(titles))
    page = Page(scene, backend, scene.settings.height, (480, 120), notes, lambda _: (260, 90), cost)
    width = page.width - math.floor(min(COMPASS.mostWidth, share * page.width))
    # From -1 to 1 across the view.
    basis = rotation[:, :2] if is_scatter else rotation
    rows = projected(scene, basis, page.sample) / tour_frame(scene)[1]
    if is_scatter:
        _draw_scatter(page, width, rows)
    else:
        _draw_parallel(page, width, rows, titles, np.abs(rotation).argmax(axis=0))
    directions, floor = rotation[:, :2], page.bottom
    if guide:
        floor -= trace_height(page.bottom - page.top)
        trace, best = guide.trace(pose.start, directions), guide.value(guide.best)
        draw_trace(page, guide.index, trace, best, (width, floor, page.width, page.bottom))
        titles, directions = [titles[j] for j in guide.data.used], directions[guide.data.used]
    draw_compass(page, titles, directions, (width, page.top, page.width, floor))
    page.finish()


def _seeds(page: Page) -> Seeds:
    """Return fixed codes to hash the rows by, as their positions change with the rotation."""
    one, other = map(page.scene.scale, page.scene.workspace.first_axes[:2])
    return page.drawn(one.codes), page.drawn(other.codes)


def _draw_scatter(page: Page, width: float, rows: Floats) -> None:
    x, y, half = width / 2, (page.top + page.bottom) / 2, min(width, page.bottom - page.top) / 2
    scale, edge = half - THEME.scatter.margin, half - THEME.scatter.edge
    # A row that rotates out of view is clamped to the edge.
    points = np.clip(rows * [scale, -scale], -edge, edge) + np.array([x, y])
    for layer in page.layers:
        draw_dots(page, (x - half, y - half, x + half, y + half), layer, points, _seeds(page))
    if len(page.pinned.rows):
        draw_highlights(page, [circle(x, y, 5) for x, y in points[page.pinned.rows]])


def _draw_parallel(
    page: Page, width: float, rows: Floats, titles: list[str], followed: Array
) -> None:
    """Draw an axis for each coordinate: its number above, its `followed` column below."""
    top, bottom, muted = page.top + TOUR.labelRow, page.bottom - TOUR.labelRow, page.colors.muted
    inset, length = frame_for([], bottom - top)
    gap = max(2, (width - 2 * TOUR.side) // (len(followed) - 1))
    codes = np.round(np.interp(rows.T, [-1, 1], [LOW, HIGH])).astype(np.uint16)
    geometries = [
        AxisGeometry(own, TOUR.side + k * gap, top + inset, length) for k, own in enumerate(codes)
    ]
    draw_rows(page, geometries, seeds=_seeds(page))
    names = shorten(titles, fits_within(TICK, min(gap, 2 * TOUR.side) - 6))
    for number, (geometry, column) in enumerate(zip(geometries, followed, strict=True), 1):
        draw_spine(page, replace(geometry, top=top, length=bottom - top))
        if gap >= TOUR.leastGapForNumbers:
            page.text(geometry.x, top - 10, str(number), TICK, muted, "center")
        if gap >= TOUR.leastGapForNames:
            page.text(geometry.x, page.bottom - 12, names[column], TICK, muted, "center")
    draw_pinned(page, geometries)
