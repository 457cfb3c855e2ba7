"""The static figure of a comparison: the panels, then the scoreboard beside the heat map."""

from typing import Any

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...view.scene import Scene
from .board import Board, share_text
from .fitting import cut_end, score_text, within
from .heat_map import HeatMap, draw_key
from .lettering import BODY, Font, one_line
from .look import SIZES
from .page import Page, selection_notes
from .panel import Panel
from .sheet import MARGIN, Sheet

_HEADING = Font(SIZES.headingFont, SIZES.titleLine, bold=True)
_HEADING_ROW, _SPACE = 34, 28


def comparison_figure(scene: Scene, table: list[dict[str, Any]], ax: Axes | None = None) -> Figure:
    panels = [Panel(scene, arrangement) for arrangement in scene["panels"]]
    shown = {name for panel in panels for name in panel.order}
    weights = scene.weights(shown)
    board, heat_map = Board(table), HeatMap(scene, weights)
    summary_height = max(board.height, heat_map.height) + 10
    summary_width = board.width + _SPACE + heat_map.width + 2 * MARGIN
    width = max(summary_width, *(panel.least_width for panel in panels))
    around = len(panels) * _HEADING_ROW + summary_height
    least_height = around + len(panels) * max(panel.least_height for panel in panels)
    measure = scene["measure"].replace("_", " ")
    notes = [f"Bars and heat map: {measure} of each pair; a path visits an order's adjacent pairs"]
    notes += selection_notes(scene, shown)
    page = Page(scene, ax, around + len(panels) * scene["height"], (width, least_height), notes)
    top, step = page.top, (page.bottom - summary_height - page.top) / len(panels)
    for place, (panel, row) in enumerate(zip(panels, table, strict=True)):
        page.rule(MARGIN, page.width - MARGIN, top)
        _draw_heading(page, top + _HEADING_ROW / 2, place, row, measure)
        panel.draw(page, top + _HEADING_ROW, top + step, weights)
        top += step
    page.rule(MARGIN, page.width - MARGIN, top)
    board.draw(page, MARGIN, top + 8)
    heat_map.draw(page, page.width - MARGIN - heat_map.width, top + 8)
    return page.finish()


def _draw_heading(sheet: Sheet, y: float, place: int, row: dict[str, Any], measure: str) -> None:
    draw_key(sheet, MARGIN, y, place)
    title = cut_end(one_line(row["title"]), within(_HEADING, sheet.width / 3))
    sheet.text(MARGIN + 22, y, title, _HEADING, name="heading")
    note, color = f"{measure} {score_text(row['score'])}", sheet.colors.muted
    if row["error"]:
        note, color = row["error"], sheet.colors.danger
    elif row["share_of_optimum"] == 1 and row["optimum_is_proved"]:
        note += ", optimal"
    elif row["share_of_optimum"] is not None:
        note += f", {share_text(row)} of the optimum"
    x = MARGIN + 34 + _HEADING.width(title)
    note = cut_end(one_line(note), within(BODY, sheet.width - MARGIN - x))
    sheet.text(x, y + 0.7, note, BODY, color, name="score")
