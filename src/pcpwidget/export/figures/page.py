"""A scene's sheet: the title and the legend above, a caption below, and the room between them."""

from collections.abc import Collection

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...view.front import front_note
from ...view.scene import Scene
from ...view.trail import crumbs
from .fitting import wrap
from .layers import pinned_layer, row_layers
from .legend import Legend
from .lettering import BODY, PLOT_TITLE, SMALL, one_line
from .paper import FileFigure, Needs, Size, text_scale
from .sheet import MARGIN, USUAL_WIDTH, Sheet, rectangle

_OVER_TITLE = 10


class Page(Sheet):
    """`height` and `least` are those of the room, which runs from `top` to `bottom`.

    Where the size of the text or of the file was asked for, the room may be as small as `tightest`
    before the text shrinks.
    """

    def __init__(
        self,
        scene: Scene,
        ax: Axes | None,
        height: float,
        least: Size,
        notes: list[str],
        tightest: Needs | None = None,
    ) -> None:
        scale = text_scale(scene["font_size"])
        is_firm = scale is not None or isinstance(getattr(ax, "figure", None), FileFigure)
        scale = scale or 1

        def around(width: float) -> float:
            above = _title(scene, width)[1] + Legend(scene, width).height
            return above + _caption(notes, width)[1]

        def needs(width: float) -> Size:
            room = tightest(width) if tightest and is_firm else least
            return room[0], room[1] + around(max(width, room[0]))

        width = max(USUAL_WIDTH / scale, least[0])
        # Larger text makes the figure taller, rather than its axes shorter.
        height = max(height / scale, least[1] + max(0, height - least[1]) / scale)
        super().__init__(ax, scene["theme"], (width, height + around(width)), needs, scale)
        legend, (caption, below) = Legend(scene, self.width), _caption(notes, self.width)
        title, above = _title(scene, self.width)
        self.set_aside_top(above)
        self.scene, self.top, self.bottom = scene, legend.height, self.height - below
        self.layers, self.pinned = row_layers(scene, self.theme), pinned_layer(scene, self.theme)
        self.text(MARGIN, (_OVER_TITLE - above) / 2, title, PLOT_TITLE, name="plot title")
        legend.draw(self)
        y = self.bottom + below / 2 - 2
        self.text(MARGIN, y, caption, SMALL, self.colors.muted, name="caption")

    def finish(self) -> Figure:
        if not self.scene.rows.n_rows:
            text, x, y = "The table has no rows.", self.width / 2, (self.top + self.bottom) / 2
            half = BODY.width(text) / 2 + 12
            self.fill([rectangle(x - half, y - 14, x + half, y + 14)], self.colors.paper)
            self.text(x, y, text, BODY, self.colors.muted, "center")
        return super().finish()


def selection_notes(scene: Scene, shown: Collection[str]) -> list[str]:
    """The trail, and the count of selected rows with any filters that the `shown` axes lack."""
    is_sample = scene.table.n_rows < scene.rows.n_rows and "lines" not in scene.settings
    sampled = (
        [f"A sample of {scene.table.n_rows:,} of {scene.rows.n_rows:,} rows"] if is_sample else []
    )
    if trail := " \u203a ".join(crumb.text for crumb in crumbs(scene)):
        sampled.insert(0, trail[0].upper() + trail[1:])
    if not scene.filter.conditions:
        return sampled
    unseen = [scene.title(name) for name in scene["brushes"] if name not in shown]
    unseen += dict.fromkeys(brush["label"] for brush in scene["linear_brushes"])
    unseen += [front_note(scene["objectives"], scene["labels"])] if scene["front"] else []
    count = f"{scene.selected_count:,} of {scene.rows.n_rows:,} rows selected"
    return [*sampled, f"{count}, filtered by {', '.join(unseen)}" if unseen else count]


def _title(scene: Scene, width: float) -> tuple[str, float]:
    lines = (" ".join(map(one_line, line.split())) for line in scene["title"].strip().splitlines())
    text = "\n".join(wrap(line, PLOT_TITLE, width - 2 * MARGIN, True) for line in lines)
    return text, _OVER_TITLE + PLOT_TITLE.height(text) if text else 0


def _caption(notes: list[str], width: float) -> tuple[str, float]:
    text = wrap(one_line("  ·  ".join(notes)), SMALL, width - 2 * MARGIN, True)
    return text, SMALL.height(text) + 12 if notes else 6
