"""The output of a cell that shows a widget, by MIME type."""

import base64
from typing import TYPE_CHECKING, Any

from ...export.fallback import fallback_html
from ...export.files import still_picture
from ...export.frame import framed, picture, standing_in_for_views
from ...export.html import plain_title
from ...hosts import is_jupyterlab_cell, is_unattended, notebook_shell, running_marimo
from ...warning import warn_the_caller
from ..sync.jobs import describe

if TYPE_CHECKING:
    from ..exporting import ExportableWidget

#: The data and the metadata.
Bundle = tuple[dict[str, Any], dict[str, Any]]
#: About what the toolbar and the legend add to a plot's height.
_SURROUNDINGS = 70


def live_bundle(widget: "ExportableWidget", view: Bundle) -> Bundle:
    """With a picture for where widgets do not run. To add it later would restart the view."""
    data, metadata = view
    if running_marimo():
        return view
    if widget._still:
        data["image/png"] = still_picture(widget.to_matplotlib())
        stand_in = picture("png", data["image/png"], _description(widget))
    elif stand_in := _preview(widget):
        data["text/html"] = stand_in
    _keep_for_exports(widget.model_id, stand_in)
    _keep_for_reopening(stand_in)
    return data, metadata


def page_bundle(widget: "ExportableWidget") -> Bundle:
    page, scene = widget._offline_page(in_cell=True), widget._scene
    height = scene["height"] * len(scene.settings.get("panels", [None])) + _SURROUNDINGS
    stand_in = "" if running_marimo() else _preview(widget)
    html = framed(page, _description(widget), height, stand_in)
    return {"text/plain": repr(widget), "text/html": html}, {}


def figure_bundle(widget: "ExportableWidget") -> Bundle:
    from ...figures.backends.matplotlib_backend import notebook_picture

    png, metadata = notebook_picture(widget.to_matplotlib())
    data = {"text/plain": repr(widget), "image/png": base64.b64encode(png).decode()}
    return data, {"image/png": metadata}


def _description(widget: "ExportableWidget") -> str:
    title = widget._scene["title"]
    return f"{plain_title(title)}: {widget!r}" if title.strip() else repr(widget)


def _preview(widget: "ExportableWidget") -> str:
    from ...figures.backends.svg_backend import preview_svg

    try:
        svg = preview_svg(widget._draw)
    except Exception as error:  # The plot itself must show, whatever becomes of its picture.
        warn_the_caller(f"the notebook keeps no picture of this plot: {describe(error)}")
        return ""
    return picture("svg+xml", base64.b64encode(svg.encode()).decode(), _description(widget))


def _keep_for_reopening(stand_in: str) -> None:
    """Publish an unseen output that shows the picture once JupyterLab has lost the widget.

    In a trusted notebook JupyterLab renders only the widget's own MIME type, and has no fallback
    if the model is gone. This output goes just before the widget's, so they are cleared together.
    """
    if stand_in and is_jupyterlab_cell():
        notebook_shell().display_pub.publish({"text/html": fallback_html(stand_in)})


def _keep_for_exports(model_id: str, stand_in: str) -> None:
    """`nbconvert --execute` exports only the view, which is blank without a network.

    So a cell that runs with nobody at the keyboard ends in a script that puts the picture there.
    """
    shell = notebook_shell()
    if not stand_in or not is_unattended():
        return

    def publish() -> None:
        shell.events.unregister("post_execute", publish)
        script = standing_in_for_views(model_id, stand_in)
        shell.display_pub.publish({"application/javascript": script, "text/plain": ""})

    shell.events.register("post_execute", publish)
