"""A saved page as part of another page. js/src/frame.ts is the side within the frame."""

from html import escape

_STYLE = "display:block;width:100%;max-width:none;max-height:none;border:0;color-scheme:light"
#: A sandboxed host is out of the frame's reach, so it hands over a port for the height.
_ON_LOAD = (
    "const {port1, port2} = new MessageChannel();"
    "port1.onmessage = (event) => { this.style.height = event.data + 'px'; };"
    "this.contentWindow.postMessage({pcpHostInk: getComputedStyle(this).color}, '*', [port2]);"
)


def framed(page: str, title: str, height: int) -> str:
    """`height` holds until the page has measured itself."""
    return (
        f'<iframe class="pcp-frame" title="{escape(title)}" style="{_STYLE};height:{height}px" '
        f'onload="{escape(_ON_LOAD)}" srcdoc="{escape(page)}"></iframe>'
    )
