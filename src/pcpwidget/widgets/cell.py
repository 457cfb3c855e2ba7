"""The output of a cell that shows a widget, by MIME type."""

import base64
from typing import TYPE_CHECKING, Any

from ..export.files import still_picture
from ..export.frame import framed
from ..export.html import plain_title

if TYPE_CHECKING:
    from .base import TableWidget

#: The data and the metadata.
Bundle = tuple[dict[str, Any], dict[str, Any]]
#: About what the toolbar and the legend add to a plot's height.
_SURROUNDINGS = 70


def live_bundle(widget: "TableWidget", view: Bundle) -> Bundle:
    data, metadata = view
    if widget._still:
        data["image/png"] = still_picture(widget.to_matplotlib())
    return data, metadata


def page_bundle(widget: "TableWidget") -> Bundle:
    scene = widget._scene
    height = scene["height"] * len(scene.settings.get("panels", [None])) + _SURROUNDINGS
    html = framed(widget._offline_page(in_cell=True), plain_title(scene["title"]), height)
    return {"text/plain": repr(widget), "text/html": html}, {}


def figure_bundle(widget: "TableWidget") -> Bundle:
    from ..export.figures.paper import notebook_picture

    png, metadata = notebook_picture(widget.to_matplotlib())
    data = {"text/plain": repr(widget), "image/png": base64.b64encode(png).decode()}
    return data, {"image/png": metadata}
