"""The static figure of `ParallelCoordinates3D`."""

from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from ..arrays import Floats
from ..geometry.floor import ground_plane_points
from ..geometry.layout import Layout
from ..view.scene import Scene
from .backends.backend import Backend
from .backends.canvas import circle
from .backends.font_metrics import one_line
from .layout.axes import frame_for
from .layout.axis_geometry import AxisGeometry
from .layout.callouts import CALLOUTS, Bands
from .layout.camera import STANDING, Foot, Projection, back_to_front, project
from .layout.page import Page, selection_notes
from .layout.sampling import PATH_COST
from .marks.axis import Axis, draw_spine
from .marks.ground_plane import ground_plane_under
from .marks.lines import draw_pinned, draw_rows
from .theme import rgba

_OVERHANG = 6


class DepthCuedPage(Page):
    """A page on which far axes are thinner and fainter."""

    #: The foot of the axis that is being drawn.
    foot: Foot | None = None

    def stroke(
        self, paths: Iterable[Any], color: Any, width: float, alpha: float = 1, name: str = ""
    ) -> None:
        if name == "spine" and self.foot:
            width = _by_nearness(STANDING.axisWidth, self.foot)
            alpha = alpha and 0.85 * _by_nearness(STANDING.strength, self.foot)
        super().stroke(paths, color, width, alpha, name)


class BareAxis(Axis):
    """An axis with no ticks."""

    def _tick_positions(self) -> list[tuple[float, float, float] | None]:
        return []


def plot3d_figure(scene: Scene, layout: Layout, backend: Backend) -> None:
    notes = selection_notes(scene, backend, layout.names)
    cost = (PATH_COST + 2) * (len(layout.edges) or 1)
    page = DepthCuedPage(
        scene, backend, scene.settings.height, (360, 160), notes, lambda _: (200, 120), cost
    )
    titles = [one_line(scene.title(name)) for name in layout.names]
    bands, points = (
        Bands(titles, page.width, page.top, page.bottom),
        ground_plane_points(layout).round(6),
    )
    camera = (scene.settings.azimuth, scene.settings.elevation, scene.settings.zoom)
    projection = project(points, *camera, (0, bands.top, page.width, bands.bottom))
    feet, length, _ = projection
    axes = []
    for name, (x, y, *_) in zip(layout.names, feet, strict=True):
        codes = page.drawn(scene.scale(name).codes)
        geometry = AxisGeometry(codes, x, y - length, length, name in scene.settings.flipped)
        # A figure has no hover, and ticks on many axes at once would be clutter.
        has_ticks = len(feet) <= STANDING.mostAxesWithTicks or name in scene.settings.brushes
        axes.append((Axis if has_ticks else BareAxis)(page, name, geometry))
    # A lone axis shows its rows as dashes.
    edges = [(int(a), int(b)) for a, b in layout.edges] or [(0, 0)]
    is_from_above = length < STANDING.leastLengthForTicks and scene.settings.elevation > 60
    # Clip a zoomed scene, so that it does not cover the titles.
    backend.clip_box = (0, bands.top - _OVERHANG, page.width, bands.bottom + _OVERHANG)
    _draw_floor(page, points, edges, projection)
    _draw_uprights(page, axes, edges, projection, is_from_above)
    backend.clip_box = None
    _draw_titles(page, bands, axes, projection)
    # Where tick labels collide, those of the nearest axis win.
    for place in sorted(range(len(axes)), key=lambda place: feet[place].depth):
        if not is_from_above and not isinstance(axes[place], BareAxis):
            axes[place].draw_labels(STANDING.tickRoom)
            axes[place].draw_bounds()
    page.finish()


def _by_nearness(ends: Sequence[float], *feet: Foot) -> float:
    """Interpolate between the (far, near) values in `ends` by the feet's mean nearness."""
    return float(np.interp(np.mean([foot.nearness for foot in feet]), (0, 1), ends))


def _draw_floor(
    page: DepthCuedPage, points: Floats, edges: list[tuple[int, int]], projection: Projection
) -> None:
    (outline, grid), colors = ground_plane_under(points), page.colors
    page.fill([np.add(projection.on_floor(outline), (0, STANDING.floorDepth))], colors.rule)
    page.fill([projection.on_floor(outline)], colors.wash, name="slab")
    page.stroke(map(projection.on_floor, grid), colors.rule, 0.7)
    for a, b in edges:
        alpha = _by_nearness(STANDING.strength, projection.feet[a], projection.feet[b])
        page.stroke([projection.on_floor(points[[a, b]])], colors.muted, 2, alpha, "floor")


def _draw_uprights(
    page: DepthCuedPage,
    axes: list[Axis],
    edges: list[tuple[int, int]],
    projection: Projection,
    is_from_above: bool,
) -> None:
    """Draw the axes and the walls of lines between them, from back to front."""
    (feet, length, _), colors = projection, page.colors
    walls = [
        sorted({axes[a].geometry, axes[b].geometry}, key=lambda geometry: geometry.x)
        for a, b in edges
    ]
    uprights = [(feet[a], feet[b]) for a, b in edges] + [(foot, foot) for foot in feet]
    for place in back_to_front(uprights):
        a, b = uprights[place]
        alpha = _by_nearness(STANDING.strength, a, b)
        if place >= len(edges):
            floor, radius = a.y + STANDING.stalk * length, _by_nearness(STANDING.footRadius, a)
            page.stroke([[(a.x, floor), (a.x, a.y)]], colors.ink, 1, alpha / 2)
            page.fill([circle(a.x, floor, radius)], rgba(colors.ink, alpha), name="foot")
            page.foot = a
            if is_from_above:
                draw_spine(page, axes[place - len(edges)].geometry)
            else:
                axes[place - len(edges)].draw_marks()
        elif length >= STANDING.leastLengthForLines:
            wall = [(a.x, a.y), (b.x, b.y), (b.x, b.y - length), (a.x, a.y - length)]
            page.fill([wall], rgba(colors.paper, STANDING.wallOpacity), name="wall")
            page.strength = alpha
            draw_rows(page, walls[place])
            page.strength = 1
    for geometries in walls:
        draw_pinned(page, geometries)


def _draw_titles(
    page: DepthCuedPage, bands: Bands, axes: list[Axis], projection: Projection
) -> None:
    colors, (feet, length, _) = page.colors, projection
    inset, _ = frame_for([axis.slots for axis in axes], length)
    for axis, text, placement, foot in zip(
        axes, bands.texts, bands.place_titles(feet), feet, strict=True
    ):
        leader = bands.leader(placement, foot.x, foot.y - length, foot.y + STANDING.stalk * length)
        if leader:
            page.stroke([leader], colors.muted, 0.7, CALLOUTS.leaderOpacity, "leader")
            # With no text, this draws only the arrow of a flipped axis.
            axis.draw_title("", axis.geometry.top - inset, 0)
        color = colors.ink if leader else colors.muted
        page.text(
            placement.x,
            placement.y,
            text,
            bands.font_for(bool(leader)),
            color,
            "center",
            name="title",
        )
