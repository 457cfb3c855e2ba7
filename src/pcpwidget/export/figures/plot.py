"""The static figure of `ParallelCoordinates`."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...view.facets import facets
from ...view.scene import Scene
from ...view.search import shown_weights, weighs_selection
from .fitting import score_text
from .page import Page, selection_notes
from .panel import Panel


def plot_figure(scene: Scene, ax: Axes | None = None) -> Figure:
    panel, order = Panel(scene, scene.settings, facets(scene)), scene["order"]
    weights = shown_weights(scene, set(order))
    measure = scene["measure"].replace("_", " ")
    score = score_text(weights.score(order, scene["flipped"]))
    rows = " in the selected rows" if weighs_selection(scene) else ""
    if scene.table.engine and weights.n_rows < (
        scene.selected_count if rows else scene.rows.n_rows
    ):
        rows += f" (a sample of {weights.n_rows:,})"
    note = f"Bars: {measure} of adjacent axes{rows}, {score} in all"
    if weights.beats_chance is False:
        note += "; no pair is stronger than chance"
    notes = ([note] if len(order) > 1 else []) + selection_notes(scene, order)
    least = (panel.least_width, panel.least_height)
    page = Page(scene, ax, scene["height"], least, notes, panel.tightest)
    panel.draw(page, page.top, page.bottom, weights)
    return page.finish()
