"""The static figure of `GrandTour`: the rows at one rotation."""

import math
from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from scipy.ndimage import convolve

from ...arrays import Array, Floats
from ...table.scale import HIGH, LOW
from ...view.scene import Scene
from ...view.tour_path import projected, tour_frame
from .axis import draw_spine
from .compass import COMPASS, draw_compass
from .fitting import shorten, within
from .ink import Ink, totals
from .layers import Layer
from .layout import frame_for
from .lettering import TICK, one_line
from .lines import MOST_STROKES, draw_highlights, draw_pinned, draw_rows
from .look import LOOK
from .page import Page, selection_notes
from .sheet import Box, Sheet, circle
from .track import Track

TOUR = LOOK.tour


def tour_figure(scene: Scene, rotation: Floats, ax: Axes | None = None) -> Figure:
    titles = [one_line(scene.title(name)) for name in scene.workspace.first_axes]
    share, is_scatter = getattr(COMPASS.widthShare, scene["display"]), scene["display"] == "scatter"
    note = "Each axis is a rotated coordinate; under it is the column that it most follows"
    notes = ([] if is_scatter else [note]) + selection_notes(scene, [])
    page = Page(scene, ax, scene["height"], (480, 120), notes)
    width = page.width - math.floor(min(COMPASS.mostWidth, share * page.width))
    # From -1 to 1 across the view.
    rows = projected(scene, rotation[:, :2] if is_scatter else rotation) / tour_frame(scene)[1]
    if is_scatter:
        _draw_scatter(page, width, rows)
    else:
        _draw_parallel(page, width, rows, titles, np.abs(rotation).argmax(axis=0))
    draw_compass(page, titles, rotation[:, :2], (width, page.top, page.width, page.bottom))
    return page.finish()


def _draw_scatter(page: Page, width: float, rows: Floats) -> None:
    x, y, half = width / 2, (page.top + page.bottom) / 2, min(width, page.bottom - page.top) / 2
    scale, edge = half - LOOK.scatter.margin, half - LOOK.scatter.edge
    # A row that swings out of view waits at the edge.
    points = np.clip(rows * [scale, -scale], -edge, edge) + np.array([x, y])
    radius = max(0.75, min(3.2, half / 35, half / 2.5 / math.sqrt(len(points) + 1)))
    for layer in page.layers:
        # A dot is far less ink than a line, so it is darker.
        opacity = layer.chosen_opacity or math.sqrt(layer.opacity)
        if len(layer.rows) > MOST_STROKES:
            ink = _dot_ink((x - half, y - half, x + half, y + half), layer, points, radius)
            ink.show(page, (half / radius / 2.5) ** 2, opacity)
        else:
            _draw_dots(page, layer, points, radius, opacity)
    if len(page.pinned.rows):
        draw_highlights(page, [circle(x, y, 5) for x, y in points[page.pinned.rows]])


def _draw_dots(sheet: Sheet, layer: Layer, points: Floats, radius: float, opacity: float) -> None:
    rows, colors = layer.shuffled()
    dots = EllipseCollection(2 * radius, 2 * radius, 0, units="x", offsets=points[rows])
    dots.set(offset_transform=sheet.ax.transData, facecolor=colors, linewidth=0)
    dots.set_alpha(opacity * layer.strength)
    sheet.add(dots, layer.name)


def _dot_ink(box: Box, layer: Layer, points: Floats, radius: float) -> Ink:
    ink = Ink(box, layer)
    x, y = points[layer.rows].T
    keys = ink.down(y).astype(int) * ink.width + ink.across(x).astype(int)
    centres = totals(keys, layer.weights, ink.height * ink.width).reshape(ink.sums.shape)
    size = radius * ink.scale
    offsets = np.arange(-math.ceil(size), math.ceil(size) + 1)
    disc = np.clip(size + 0.5 - np.hypot(offsets, offsets[:, None]), 0, 1)
    ink.paste(convolve(centres, disc[np.newaxis], mode="constant"), 0, 0)
    return ink


def _draw_parallel(
    page: Page, width: float, rows: Floats, titles: list[str], followed: Array
) -> None:
    """Each axis has its number above, and below, the column that it most follows."""
    top, bottom, muted = page.top + TOUR.labelRow, page.bottom - TOUR.labelRow, page.colors.muted
    inset, length = frame_for([], bottom - top)
    gap = max(2, (width - 2 * TOUR.side) // (len(followed) - 1))
    codes = np.round(np.interp(rows.T, [-1, 1], [LOW, HIGH])).astype(np.uint16)
    tracks = [Track(own, TOUR.side + k * gap, top + inset, length) for k, own in enumerate(codes)]
    draw_rows(page, tracks)
    names = shorten(titles, within(TICK, min(gap, 2 * TOUR.side) - 6))
    for number, (track, column) in enumerate(zip(tracks, followed, strict=True), 1):
        draw_spine(page, replace(track, top=top, length=bottom - top))
        if gap >= TOUR.leastGapForNumbers:
            page.text(track.x, top - 10, str(number), TICK, muted, "center")
        if gap >= TOUR.leastGapForNames:
            page.text(track.x, page.bottom - 12, names[column], TICK, muted, "center")
    draw_pinned(page, tracks)
