"""The static figure of `ParallelCoordinates`."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...view.scene import Scene
from ...view.search import shown_weights, weighs_selection
from .fitting import score_text
from .layers import row_layers
from .page import open_page
from .panel import Panel
from .sheet import USUAL_WIDTH


def plot_figure(scene: Scene, ax: Axes | None = None) -> Figure:
    panel, order = Panel(scene, scene.settings), scene["order"]
    weights = shown_weights(scene, set(order))
    measure = scene["measure"].replace("_", " ")
    score = score_text(weights.score(order, scene["flipped"]))
    rows = " in the selected rows" if weighs_selection(scene) else ""
    note = f"Bars: {measure} of adjacent axes{rows}, {score} in all"
    if weights.beats_chance is False:
        note += "; no pair is stronger than chance"
    notes = [note] if len(order) > 1 else []
    least = (panel.least_width, panel.least_height(max(panel.least_width, USUAL_WIDTH)))
    sheet, top, bottom = open_page(scene, ax, scene["height"], least, order, notes)
    panel.draw(sheet, top, bottom, row_layers(scene, sheet.theme), weights)
    return sheet.finish()
