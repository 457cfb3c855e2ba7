"""A sheet with its legend and caption drawn, and the room left between them."""

from typing import NamedTuple

from matplotlib.axes import Axes

from ...view.scene import Scene
from .legend import Caption, Legend
from .lettering import BODY
from .sheet import USUAL_WIDTH, Sheet, Size, rectangle


class Page(NamedTuple):
    sheet: Sheet
    top: float
    bottom: float


def open_page(
    scene: Scene, ax: Axes | None, height: float, least: Size, shown: list[str], notes: list[str]
) -> Page:
    """`height` and `least` are those of the room. `shown` are the columns that have an axis."""
    width = max(USUAL_WIDTH, least[0])
    around = Legend(scene, width).height + Caption(scene, shown, notes, width).height
    sheet = Sheet(ax, scene["theme"], (width, height + around), (least[0], least[1] + around))
    legend, caption = Legend(scene, sheet.width), Caption(scene, shown, notes, sheet.width)
    legend.draw(sheet)
    caption.draw(sheet)
    return Page(sheet, legend.height, sheet.height - caption.height)


def note_if_empty(sheet: Sheet, scene: Scene, x: float, y: float) -> None:
    if not scene.table.n_rows:
        text = "The table has no rows."
        half = BODY.width(text) / 2 + 8
        sheet.fill([rectangle(x - half, y - 13, x + half, y + 13)], sheet.colors.paper)
        sheet.text(x, y, text, BODY, sheet.colors.muted, "center")
