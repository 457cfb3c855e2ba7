"""The static figure of `ParallelCoordinates3D`."""

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from ...geometry.floor import floor_points
from ...geometry.layout import Layout
from ...view.scene import Scene
from . import axis_marks as marks
from .camera import Foot, back_to_front, project
from .fitting import shorten, within
from .layers import pinned_layer, row_layers
from .lettering import TITLE, one_line
from .lines import draw_pinned, draw_rows
from .page import note_if_empty, open_page
from .panel import draw_flip_mark
from .sheet import Sheet, circle, rectangle
from .track import Track, slot_room

#: Each wall dims what is behind it by this much.
_VEIL = 0.42
#: Seen from above, axes get too short for lines, and before that for ticks.
_LEAST_FOR_LINES, _LEAST_FOR_TICKS = 6, 40
_TITLE_ROOM, _TICK_ROOM = 140, 90


def plot3d_figure(scene: Scene, layout: Layout, ax: Axes | None = None) -> Figure:
    names = list(layout.names)
    sheet, top, bottom = open_page(scene, ax, scene["height"], (360, 160), names, [])
    camera = (scene["azimuth"], scene["elevation"], scene["zoom"])
    feet, length = project(floor_points(layout), *camera, (0, top, sheet.width, bottom))
    tracks = [
        Track(scene.scale(name).codes, foot.x, foot.y - length, length, name in scene["flipped"])
        for name, foot in zip(names, feet, strict=True)
    ]
    # A lone axis shows its rows as dashes.
    edges = [(int(a), int(b)) for a, b in layout.edges] or [(0, 0)]
    walls = [sorted({tracks[a], tracks[b]}, key=lambda track: track.x) for a, b in edges]
    floor = [[feet[a][:2], feet[b][:2]] for a, b in edges]
    sheet.stroke(floor, sheet.colors.ink, 2, 0.6 if length < _LEAST_FOR_TICKS else 0.2, "floor")
    layers = row_layers(scene, sheet.theme)
    things = [(feet[a], feet[b]) for a, b in edges] + [(foot, foot) for foot in feet]
    for place in back_to_front(things):
        if (axis := place - len(edges)) >= 0:
            _draw_post(sheet, scene, names[axis], tracks[axis])
        elif length >= _LEAST_FOR_LINES:
            a, b = things[place]
            veil = [(a.x, a.y), (b.x, b.y), (b.x, b.y - length), (a.x, a.y - length)]
            sheet.fill([veil], to_rgba(sheet.colors.paper, _VEIL), name="wall")
            draw_rows(sheet, walls[place], layers)
    for wall in walls:
        draw_pinned(sheet, wall, pinned_layer(scene, sheet.theme), "straight")
    note_if_empty(sheet, scene, sheet.width / 2, (top + bottom) / 2)
    _draw_lettering(sheet, scene, names, feet, tracks)
    return sheet.finish()


def _draw_post(sheet: Sheet, scene: Scene, name: str, track: Track) -> None:
    sheet.fill([circle(track.x, track.top + track.length, 3)], sheet.colors.ink, name="foot")
    if track.length >= _LEAST_FOR_TICKS:
        marks.draw_axis(sheet, scene, name, track)
    else:
        marks.draw_spine(sheet, track)


def _draw_lettering(
    sheet: Sheet, scene: Scene, names: list[str], feet: list[Foot], tracks: list[Track]
) -> None:
    """The nearest axes have the first claim on the room."""
    titles = shorten([one_line(scene.title(name)) for name in names], within(TITLE, _TITLE_ROOM))
    above, _ = slot_room(scene, names)
    nearest_first = sorted(range(len(names)), key=lambda place: feet[place].depth)
    tops = [track.top - above * track.length for track in tracks]
    for place in nearest_first:
        track, title = tracks[place], titles[place]
        if track.flipped:
            draw_flip_mark(sheet, track.x, tops[place] - 9)
        _draw_title(sheet, title, track.x, tops[place] - 15 - 7 * track.flipped)
    if tracks[0].length >= _LEAST_FOR_TICKS:
        for place in nearest_first:
            marks.draw_ticks(sheet, scene, names[place], tracks[place], _TICK_ROOM)
            marks.draw_bounds(sheet, scene, names[place], tracks[place])


def _draw_title(sheet: Sheet, title: str, x: float, y: float) -> None:
    """At the nearest free height, above if possible, with a line back to its axis."""
    half_width, half_height = TITLE.width(title) / 2 + 3, TITLE.line_height / 2 + 1
    if not (0 <= x <= sheet.width and 0 <= y <= sheet.height):
        return
    middle = min(max(x, half_width), sheet.width - half_width)
    for at in (*range(round(y), 0, -3), *range(round(y), round(sheet.height), 3)):
        box = (middle - half_width, at - half_height, middle + half_width, at + half_height)
        if sheet.is_free(box):
            if abs(at - y) > 4:
                sheet.stroke([[(x, at), (x, y + 11)]], sheet.colors.muted, 0.7, 0.6)
            sheet.fill([rectangle(*box)], to_rgba(sheet.colors.paper, 0.8))
            sheet.text(middle, at, title, TITLE, align="center", name="title")
            return
