"""The static figure of a comparison: the panels, then the scoreboard and the heat maps."""

from collections.abc import Sequence
from typing import Any

from ..view.scene import Scene
from ..view.settings.panels import panel_label
from .backends.backend import Backend, Size
from .backends.canvas import MARGIN, USUAL_WIDTH, Canvas
from .backends.font_metrics import BODY, Font, one_line
from .layout.fitting import fits_within, truncate
from .layout.number_text import score_text
from .layout.page import Page, selection_notes
from .layout.sampling import omission_notes, preview_axes, preview_strips
from .marks.heat_map import HeatMap, draw_key, heat_maps
from .marks.panel import Panel
from .marks.scoreboard import Scoreboard, optimum_share_text
from .theme import SIZES

_HEADING = Font(SIZES.headingFont, SIZES.titleLine, bold=True)
_HEADING_ROW, _SPACE, _ROW_SPACE = 34, 12, 8.0


def comparison_figure(scene: Scene, table: list[dict[str, Any]] | None, backend: Backend) -> None:
    """Draw a comparison. Without `table`, which may take seconds to compute, draw only panels."""
    every = scene.settings.panels
    names = {name for each in every for name in each["order"]}
    longest = max(len(each["order"]) for each in every)
    drawn = map(preview_axes, every[: preview_strips(longest)]) if backend.is_preview else every
    panels = [Panel(scene, arrangement) for arrangement in drawn]
    weights = scene.weights(names)
    color_indices = [each["color_index"] for each in every]
    summary: list[Scoreboard | HeatMap] = []
    if table is None:
        table = [
            {
                **each,
                "label": panel_label(each, scene.settings.measure),
                "score": weights.score(each["order"], each["flipped"]),
            }
            for each in every[: len(panels)]
        ]
    else:
        summary = [Scoreboard(table, color_indices), *heat_maps(scene, weights)]
    width = max(_widest(summary), *(panel.min_width for panel in panels))

    def extra_height(wide: float) -> float:
        """Return the height of everything but the panels."""
        return len(panels) * _HEADING_ROW + _flow(summary, wide)[1]

    def tightest(wide: float) -> Size:
        widths, heights = zip(*(panel.tightest(wide) for panel in panels), strict=True)
        min_wide = max(_widest(summary), *widths)
        return min_wide, extra_height(max(wide, min_wide)) + len(panels) * max(heights)

    # Narrow figures shrink as a whole, so that the summary keeps its rows.
    places, _ = _flow(summary, max(width, USUAL_WIDTH))
    width = max(width, _widest(summary, places))
    min_height = extra_height(width) + len(panels) * max(panel.min_height for panel in panels)
    measure = scene.settings.measure.replace("_", " ")
    notes = [f"Bars and heat maps: {measure} of each pair; an order's adjacent pairs are outlined"]
    notes = notes if summary else [f"Bars: {measure} of adjacent axes"]
    notes += omission_notes(panels=(len(panels), len(every)))
    notes += omission_notes(axes=(len(panels[0].order), len(every[0]["order"])))
    notes += selection_notes(scene, backend, names)
    height = extra_height(width) + len(panels) * scene.settings.height
    cost = sum(panel.row_cost for panel in panels)
    page = Page(scene, backend, height, (width, min_height), notes, tightest, cost)
    places, summary_height = _flow(summary, page.width)
    top, step = page.top, (page.bottom - summary_height - page.top) / len(panels)
    for place, (panel, row) in enumerate(zip(panels, table, strict=True)):
        page.rule(MARGIN, page.width - MARGIN, top)
        _draw_heading(page, top + _HEADING_ROW / 2, color_indices[place], row, measure)
        panel.draw(page, top + _HEADING_ROW, top + step, weights)
        top += step
    page.rule(MARGIN, page.width - MARGIN, top)
    for part, (x, y) in zip(summary, places, strict=True):
        part.draw(page, MARGIN + x, top + y)
    page.finish()


def _flow(parts: Sequence[Scoreboard | HeatMap], width: float) -> tuple[list[Size], float]:
    """Wrap the parts into rows; return their top left corners, and the total height.

    The scoreboard, which is first, has a row to itself unless all the parts fit in one.
    """
    available = width - 2 * MARGIN + _SPACE + 1e-6
    is_one_row = sum(part.width + _SPACE for part in parts) <= available
    places: list[Size] = []
    x, y, bottom = 0.0, _ROW_SPACE, 0.0
    for part in parts:
        if x and (x + part.width + _SPACE > available or (len(places) == 1 and not is_one_row)):
            x, y = 0, bottom + _ROW_SPACE
        places.append((x, y))
        x, bottom = x + part.width + _SPACE, max(bottom, y + part.height)
    return places, bottom + 2


def _widest(parts: Sequence[Scoreboard | HeatMap], places: Sequence[Size] | None = None) -> float:
    """Return the figure width that holds the parts at `places`, or else one to a row."""
    corners = places or [(0, 0)] * len(parts)
    rights = (x + part.width for part, (x, _) in zip(parts, corners, strict=True))
    return max(rights, default=0) + 2 * MARGIN


def _draw_heading(
    canvas: Canvas, y: float, color_index: int, row: dict[str, Any], measure: str
) -> None:
    draw_key(canvas, MARGIN, y, color_index)
    title = truncate(one_line(row["label"]), fits_within(_HEADING, canvas.width / 3))
    canvas.text(MARGIN + 22, y, title, _HEADING, name="heading")
    note, color = f"{measure} {score_text(row['score'])}", canvas.colors.muted
    if row["error"]:
        note, color = row["error"], canvas.colors.danger
    elif row.get("share_of_optimum") == 1 and row["optimum_is_proved"]:
        note += ", optimal"
    elif row.get("share_of_optimum") is not None:
        note += f", {optimum_share_text(row)} of the optimum"
    x = MARGIN + 34 + _HEADING.width(title)
    note = truncate(one_line(note), fits_within(BODY, canvas.width - MARGIN - x))
    canvas.text(x, y + 0.7, note, BODY, color, name="score")
