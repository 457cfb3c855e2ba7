"""The static figure of `ParallelCoordinates`."""

from matplotlib.axes import Axes
from matplotlib.figure import Figure

from ...view.scene import Scene
from .fitting import score_text
from .layers import row_layers
from .page import open_page
from .panel import Panel
from .sheet import USUAL_WIDTH


def plot_figure(scene: Scene, ax: Axes | None = None) -> Figure:
    panel, order = Panel(scene, scene.settings), scene["order"]
    weights = scene.weights(set(order))
    measure, score = scene["measure"].replace("_", " "), score_text(weights.score(order))
    notes = [f"Bars: {measure} of adjacent axes, {score} in all"] * (len(order) > 1)
    least = (panel.least_width, panel.least_height(max(panel.least_width, USUAL_WIDTH)))
    sheet, top, bottom = open_page(scene, ax, scene["height"], least, order, notes)
    panel.draw(sheet, top, bottom, row_layers(scene, sheet.theme), weights)
    return sheet.finish()
