"""Embedding plots in other pages. js/src/frame.ts is the side that runs inside the iframe."""

import json
from html import escape

_STYLE = "display:block;width:100%;max-width:none;max-height:none;border:0;color-scheme:light"
#: The iframe cannot reach a sandboxed host, so the host sends it a port to report its height on.
_ON_LOAD = (
    "const {port1, port2} = new MessageChannel();"
    "port1.onmessage = (event) => { this.style.height = event.data + 'px'; };"
    "this.contentWindow.postMessage({pcpHostInk: getComputedStyle(this).color}, '*', [port2]);"
)
_INSERT_FALLBACK = """
for (const view of document.querySelectorAll('script[type$="widget-view+json"]')) {{
  if (view.text.includes({model_id}) && !view.parentNode.querySelector(".pcp-picture"))
    view.insertAdjacentHTML("beforebegin", {picture});
}}"""


def picture(kind: str, base64: str, description: str) -> str:
    """Return an `<img>` with a data URL.

    An SVG output of its own would make nbconvert need Inkscape to write a PDF.
    """
    source = f"data:image/{kind};base64,{base64}"
    return f'<img class="pcp-picture" alt="{escape(description)}" src="{source}">'


def framed(page: str, title: str, height: int, fallback: str) -> str:
    """Return an `<iframe>` that holds `page`.

    `height` applies until the page has measured itself. The `fallback` picture shows where iframes
    are stripped.
    """
    return (
        "<style>.pcp-frame + .pcp-picture {display: none !important}</style>"
        f'<iframe class="pcp-frame" title="{escape(title)}" style="{_STYLE};height:{height}px" '
        f'onload="{escape(_ON_LOAD)}" srcdoc="{escape(page)}"></iframe>{fallback}'
    )


def fallback_script(model_id: str, fallback: str) -> str:
    """Return a script that shows a picture in an exported widget's place until that loads."""
    style = ".pcp-picture {max-width: 100%} :has(.pcpwidget) > .pcp-picture {display: none}"
    html = json.dumps(f"<style>{style}</style>{fallback}").replace("<", "\\u003c")
    return _INSERT_FALLBACK.format(model_id=json.dumps(model_id), picture=html)
