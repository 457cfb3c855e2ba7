"""A scene's sheet: the legend above, a caption below, and the room between them."""

from collections.abc import Collection

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...view.scene import Scene
from .fitting import wrap
from .layers import pinned_layer, row_layers
from .legend import Legend
from .lettering import BODY, SMALL, one_line
from .sheet import MARGIN, USUAL_WIDTH, Sheet, Size, rectangle


class Page(Sheet):
    """`height` and `least` are those of the room, which runs from `top` to `bottom`."""

    def __init__(
        self, scene: Scene, ax: Axes | None, height: float, least: Size, notes: list[str]
    ) -> None:
        width = max(USUAL_WIDTH, least[0])
        around = Legend(scene, width).height + _caption(notes, width)[1]
        super().__init__(
            ax, scene["theme"], (width, height + around), (least[0], least[1] + around)
        )
        legend, (caption, below) = Legend(scene, self.width), _caption(notes, self.width)
        self.scene, self.top, self.bottom = scene, legend.height, self.height - below
        self.layers, self.pinned = row_layers(scene, self.theme), pinned_layer(scene, self.theme)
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
    """The count of selected rows, with any filters that the `shown` axes do not tell of."""
    if not (scene["brushes"] or scene["linear_brushes"]):
        return []
    unseen = [scene.title(name) for name in scene["brushes"] if name not in shown]
    unseen += dict.fromkeys(brush["label"] for brush in scene["linear_brushes"])
    count = f"{scene.selected_count:,} of {scene.rows.n_rows:,} rows selected"
    return [f"{count}, filtered by {', '.join(unseen)}" if unseen else count]


def _caption(notes: list[str], width: float) -> tuple[str, float]:
    text = wrap(one_line("  ·  ".join(notes)), SMALL, width - 2 * MARGIN, True)
    return text, SMALL.height(text) + 12 if notes else 6
