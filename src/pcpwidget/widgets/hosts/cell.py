"""The output of a cell that shows a widget, by MIME type."""

import base64
from typing import TYPE_CHECKING, Any

from ...export.fallback import fallback_html
from ...export.files import still_picture
from ...export.frame import fallback_script, framed, picture
from ...export.html import plain_title
from ...hosts import is_jupyterlab_cell, is_unattended, notebook_shell, running_marimo
from ...warning import warn_the_caller
from ..sync.jobs import describe

if TYPE_CHECKING:
    from ..exporting import ExportableWidget

#: A MIME bundle: the data and the metadata.
Bundle = tuple[dict[str, Any], dict[str, Any]]
#: Roughly the pixels that the toolbar and the legend add to a plot's height.
_TOOLBAR_AND_LEGEND_HEIGHT = 70


def live_bundle(widget: "ExportableWidget", view: Bundle) -> Bundle:
    """Return the live `view`'s bundle, with a fallback picture for where widgets do not run.

    The picture is added now, since updating the output later would restart the view.
    """
    data, metadata = view
    if running_marimo():
        return view
    if widget._still:
        data["image/png"] = still_picture(widget.to_matplotlib())
        fallback = picture("png", data["image/png"], _description(widget))
    elif fallback := _preview(widget):
        data["text/html"] = fallback
    _publish_export_fallback(widget.model_id, fallback)
    _publish_lab_fallback(fallback)
    return data, metadata


def page_bundle(widget: "ExportableWidget") -> Bundle:
    """Return a bundle that shows the widget's saved page in an iframe."""
    page, scene = widget._offline_page(in_cell=True), widget._scene
    height = (
        scene.settings.height * len(scene.settings.get("panels", [None]))
        + _TOOLBAR_AND_LEGEND_HEIGHT
    )
    fallback = "" if running_marimo() else _preview(widget)
    html = framed(page, _description(widget), height, fallback)
    return {"text/plain": repr(widget), "text/html": html}, {}


def figure_bundle(widget: "ExportableWidget") -> Bundle:
    """Return a bundle that shows the widget's matplotlib figure as a PNG."""
    from ...figures.backends.matplotlib_backend import notebook_picture

    png, metadata = notebook_picture(widget.to_matplotlib())
    data = {"text/plain": repr(widget), "image/png": base64.b64encode(png).decode()}
    return data, {"image/png": metadata}


def _description(widget: "ExportableWidget") -> str:
    title = widget._scene.settings.title
    return f"{plain_title(title)}: {widget!r}" if title.strip() else repr(widget)


def _preview(widget: "ExportableWidget") -> str:
    """Return an `<img>` of a small SVG preview of the widget, or "" if drawing it fails."""
    from ...figures.backends.svg_backend import preview_svg

    try:
        svg = preview_svg(widget._draw)
    except Exception as error:  # The plot itself must show, whatever becomes of its picture.
        warn_the_caller(f"the notebook keeps no picture of this plot: {describe(error)}")
        return ""
    return picture("svg+xml", base64.b64encode(svg.encode()).decode(), _description(widget))


def _publish_lab_fallback(fallback: str) -> None:
    """Publish a hidden output that shows the picture once JupyterLab has lost the widget.

    In a trusted notebook JupyterLab renders only the widget's own MIME type, and has no fallback if
    the model is gone. This output goes just before the widget's, so they are cleared together.
    """
    if fallback and is_jupyterlab_cell():
        notebook_shell().display_pub.publish({"text/html": fallback_html(fallback)})


def _publish_export_fallback(model_id: str, fallback: str) -> None:
    """In an unattended run, end the cell with a script that inserts the fallback picture.

    `nbconvert --execute` exports only the widget's view, which is blank without a network.
    """
    shell = notebook_shell()
    if not fallback or not is_unattended():
        return

    def publish() -> None:
        shell.events.unregister("post_execute", publish)
        script = fallback_script(model_id, fallback)
        shell.display_pub.publish({"application/javascript": script, "text/plain": ""})

    shell.events.register("post_execute", publish)
