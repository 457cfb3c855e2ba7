"""Plots as parts of other pages. js/src/frame.ts is the side within a frame."""

import json
from html import escape

_STYLE = "display:block;width:100%;max-width:none;max-height:none;border:0;color-scheme:light"
#: A sandboxed host is out of the frame's reach, so it hands over a port for the height.
_ON_LOAD = (
    "const {port1, port2} = new MessageChannel();"
    "port1.onmessage = (event) => { this.style.height = event.data + 'px'; };"
    "this.contentWindow.postMessage({pcpHostInk: getComputedStyle(this).color}, '*', [port2]);"
)
_BEFORE_VIEWS = """
for (const view of document.querySelectorAll('script[type$="widget-view+json"]')) {{
  if (view.text.includes({model_id}) && !view.parentNode.querySelector(".pcp-picture"))
    view.insertAdjacentHTML("beforebegin", {picture});
}}"""


def picture(kind: str, base64: str, description: str) -> str:
    """Not an SVG output of its own, for which nbconvert would need Inkscape to make a PDF."""
    source = f"data:image/{kind};base64,{base64}"
    return f'<img class="pcp-picture" alt="{escape(description)}" src="{source}">'


def framed(page: str, title: str, height: int, stand_in: str) -> str:
    """`height` holds until the page has measured itself. `stand_in` shows where frames may not."""
    return (
        "<style>.pcp-frame + .pcp-picture {display: none !important}</style>"
        f'<iframe class="pcp-frame" title="{escape(title)}" style="{_STYLE};height:{height}px" '
        f'onload="{escape(_ON_LOAD)}" srcdoc="{escape(page)}"></iframe>{stand_in}'
    )


def standing_in_for_views(model_id: str, stand_in: str) -> str:
    """A script that shows a picture in an exported widget's place, unless and until that loads."""
    style = ".pcp-picture {max-width: 100%} :has(.pcpwidget) > .pcp-picture {display: none}"
    html = json.dumps(f"<style>{style}</style>{stand_in}").replace("<", "\\u003c")
    return _BEFORE_VIEWS.format(model_id=json.dumps(model_id), picture=html)
