"""The static figure of `GrandTour`: the rows at one rotation."""

import math

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import EllipseCollection
from matplotlib.figure import Figure
from scipy.ndimage import convolve

from ...arrays import Floats
from ...table.scale import HIGH, LOW
from ...view.scene import Scene
from ...view.tour_path import projected, tour_frame
from .axis_marks import draw_spine
from .compass import draw_compass
from .fitting import shorten, within
from .ink import Ink, totals
from .layers import Layer, pinned_layer, row_layers
from .lettering import TICK, TITLE, one_line
from .lines import MOST_STROKES, draw_highlights, draw_pinned, draw_rows
from .page import Page, note_if_empty, open_page
from .sheet import MARGIN, Box, Sheet, circle
from .track import Track

_COMPASS_SHARE, _MOST_COMPASS_WIDTH = 0.42, 400
_SIDE, _LABEL_ROW, _LEAST_GAP = 56, 26, 22


def tour_figure(scene: Scene, rotation: Floats, ax: Axes | None = None) -> Figure:
    names = scene.workspace.first_axes
    titles = [one_line(scene.title(name)) for name in names]
    if scene["display"] == "scatter":
        page = open_page(scene, ax, scene["height"], (480, 120), [], [])
        _draw_scatter(page, scene, rotation, titles)
    else:
        least = (max(360, 2 * _SIDE + _LEAST_GAP * (len(names) - 1)), 120)
        notes = ["Each axis is a rotated coordinate; under it is the column that it most follows"]
        page = open_page(scene, ax, scene["height"], least, [], notes)
        _draw_parallel(page, scene, rotation, titles)
    return page.sheet.finish()


def _in_view(scene: Scene, directions: Floats) -> Floats:
    """From -1 to 1. A row that swings out of view waits at the edge."""
    return np.clip(projected(scene, directions) / tour_frame(scene)[1], -1, 1)


def _draw_scatter(page: Page, scene: Scene, rotation: Floats, titles: list[str]) -> None:
    sheet, top, bottom = page
    split = sheet.width - min(_MOST_COMPASS_WIDTH, _COMPASS_SHARE * sheet.width) - MARGIN
    x, y, half = split / 2, (top + bottom) / 2, min(split, bottom - top) / 2
    points = _in_view(scene, rotation[:, :2]) * [half - 8, 8 - half] + (x, y)
    radius = max(0.75, min(3.2, half / 35, half / 2.5 / math.sqrt(len(points) + 1)))
    for layer in row_layers(scene, sheet.theme):
        # A dot is far less ink than a line, so it is darker.
        opacity = layer.chosen_opacity or math.sqrt(layer.opacity)
        if len(layer.rows) > MOST_STROKES:
            ink = _dot_ink((x - half, y - half, x + half, y + half), layer, points, radius)
            ink.show(sheet, (half / radius / 2.5) ** 2, opacity)
        else:
            _draw_dots(sheet, layer, points, radius, opacity)
    pinned = pinned_layer(scene, sheet.theme)
    if len(pinned.rows):
        rings = [circle(across, down, 5) for across, down in points[pinned.rows]]
        draw_highlights(sheet, rings, pinned)
    note_if_empty(sheet, scene, x, y)
    draw_compass(sheet, titles, rotation[:, :2], (split, top, sheet.width - MARGIN, bottom))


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


def _draw_parallel(page: Page, scene: Scene, rotation: Floats, titles: list[str]) -> None:
    sheet, top, bottom = page
    top, bottom = top + _LABEL_ROW, bottom - _LABEL_ROW
    xs = np.linspace(_SIDE, sheet.width - _SIDE, len(titles)).tolist()
    codes = np.round(LOW + (_in_view(scene, rotation).T + 1) * ((HIGH - LOW) / 2)).astype(np.uint16)
    tracks = [Track(own, x, top, bottom - top) for own, x in zip(codes, xs, strict=True)]
    draw_rows(sheet, tracks, row_layers(scene, sheet.theme))
    for track in tracks:
        draw_spine(sheet, track)
    draw_pinned(sheet, tracks, pinned_layer(scene, sheet.theme), "straight")
    note_if_empty(sheet, scene, sheet.width / 2, (top + bottom) / 2)
    room = min(xs[1] - xs[0], 2 * _SIDE) - 6
    names = shorten(titles, within(TICK, room))
    for number, (x, follows) in enumerate(zip(xs, np.abs(rotation).argmax(axis=0), strict=True), 1):
        sheet.text(x, top - 13, str(number), TITLE, align="center", over_lines=True)
        if room > 30:
            sheet.text(x, bottom + 13, names[follows], TICK, align="center", over_lines=True)
