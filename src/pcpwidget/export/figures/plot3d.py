"""The static figure of `ParallelCoordinates3D`."""

from matplotlib.axes import Axes
from matplotlib.colors import to_rgba
from matplotlib.figure import Figure

from ...geometry.floor import floor_points
from ...geometry.layout import Layout
from ...view.scene import Scene
from .axis import Axis, draw_spine
from .camera import back_to_front, project, title_lifts
from .fitting import shorten, within
from .layout import frame_for
from .lettering import TITLE, one_line
from .lines import draw_pinned, draw_rows
from .look import LOOK
from .page import Page, selection_notes
from .sheet import circle
from .track import Track

ROOM = LOOK.room


def plot3d_figure(scene: Scene, layout: Layout, ax: Axes | None = None) -> Figure:
    page = Page(scene, ax, scene["height"], (360, 160), selection_notes(scene, layout.names))
    camera = (scene["azimuth"], scene["elevation"], scene["zoom"])
    feet, length = project(floor_points(layout), *camera, (0, page.top, page.width, page.bottom))
    axes = []
    for name, (x, y, _) in zip(layout.names, feet, strict=True):
        track = Track(scene.scale(name).codes, x, y - length, length, name in scene["flipped"])
        axes.append(Axis(page, name, track))
    # A lone axis shows its rows as dashes.
    edges = [(int(a), int(b)) for a, b in layout.edges] or [(0, 0)]
    walls = [sorted({axes[a].track, axes[b].track}, key=lambda track: track.x) for a, b in edges]
    is_flat = length < ROOM.leastLengthForTicks
    floor = [[feet[a][:2], feet[b][:2]] for a, b in edges]
    page.stroke(floor, page.colors.ink, 2, 0.6 if is_flat else 0.2, "floor")
    things = [(feet[a], feet[b]) for a, b in edges] + [(foot, foot) for foot in feet]
    for place in back_to_front(things):
        a, b = things[place]
        if place >= len(edges):
            page.fill([circle(a.x, a.y, 3)], page.colors.ink, name="foot")
            if is_flat:
                draw_spine(page, axes[place - len(edges)].track)
            else:
                axes[place - len(edges)].draw_marks()
        elif length >= ROOM.leastLengthForLines:
            wall = [(a.x, a.y), (b.x, b.y), (b.x, b.y - length), (a.x, a.y - length)]
            page.fill([wall], to_rgba(page.colors.paper, ROOM.wallOpacity), name="wall")
            draw_rows(page, walls[place])
    for tracks in walls:
        draw_pinned(page, tracks)
    _draw_titles(page, [one_line(scene.title(name)) for name in layout.names], axes)
    if not is_flat:
        # A figure has no hover, so all axes get ticks, and the nearest have the first claim.
        for place in sorted(range(len(axes)), key=lambda place: feet[place].depth):
            axes[place].draw_labels(ROOM.tickRoom)
            axes[place].draw_bounds()
    return page.finish()


def _draw_titles(page: Page, titles: list[str], axes: list[Axis]) -> None:
    titles = shorten(titles, within(TITLE, ROOM.titleRoom))
    inset, _ = frame_for([axis.slots for axis in axes], axes[0].track.length)
    xs, tops = [axis.track.x for axis in axes], [axis.track.top - inset for axis in axes]
    lifts = title_lifts(xs, [top - page.top for top in tops], [TITLE.width(t) + 9 for t in titles])
    for axis, title, top, lift in zip(axes, titles, tops, lifts, strict=True):
        axis.draw_title(title, top, lift)
