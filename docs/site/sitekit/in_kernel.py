"""An IPython extension: after a cell that ends in a widget, also display it as the site needs it.

The widget itself is displayed as ever, so the code runs just as it does for a user.
"""

import base64
import warnings
from collections.abc import Iterator
from typing import Any

from IPython.display import display
from ipywidgets import Box, Widget

from pcpwidget import set_output
from pcpwidget.export.frame import framed
from pcpwidget.widgets.base import TableWidget

from . import PLOT

#: A plot of more rows is shown as a picture, which links to a page of its own.
_MOST_ROWS = 100_000


def load_ipython_extension(shell: Any) -> None:
    set_output("widget")
    shell.events.register("post_run_cell", _display_plots)


def _display_plots(cell: Any) -> None:
    for plot in _plots_in(cell.result):
        shown = _apart(plot) if plot._scene.table.n_rows > _MOST_ROWS else _inline(plot)
        display({PLOT: shown | {"is_part": plot is not cell.result}}, raw=True)


def _plots_in(widget: Widget | object) -> Iterator[TableWidget]:
    if isinstance(widget, TableWidget):
        yield widget
    elif isinstance(widget, Box):
        for child in widget.children:
            yield from _plots_in(child)


def _inline(plot: TableWidget) -> dict[str, Any]:
    return {"frame": framed(plot.to_html(), repr(plot), plot.height, fallback="")}


def _apart(plot: TableWidget) -> dict[str, Any]:
    from pcpwidget.figures.backends.matplotlib_backend import notebook_picture

    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", ".*tooltips are approximate")
        page = plot.to_html()
    picture = notebook_picture(plot.to_matplotlib())[0]
    return {"page": page, "picture": base64.b64encode(picture).decode(), "name": repr(plot)}
