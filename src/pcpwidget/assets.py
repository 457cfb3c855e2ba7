"""The built front-end files, and the JavaScript module that a widget sends to the browser."""

import base64
import zlib
from functools import cache
from importlib.resources import files


@cache
def static_text(name: str) -> str:
    """Return the text of a built file.

    Widgets are given text because anywidget keeps alive every widget whose source is a path.
    """
    return (files("pcpwidget") / "static" / name).read_text(encoding="utf-8")


# Only `render` waits: anywidget drops all messages to a module that takes two seconds to load.
_UNPACKING = """async function unpack() {{
  const packed = Uint8Array.from(atob("{}"), (letter) => letter.charCodeAt(0));
  const stream = new Blob([packed]).stream().pipeThrough(new DecompressionStream("deflate"));
  const source = await new Response(stream).arrayBuffer();
  const url = URL.createObjectURL(new Blob([source], {{ type: "text/javascript" }}));
  const widget = await import(url);
  URL.revokeObjectURL(url);
  return widget.default;
}}
let unpacked;
export default {{ render: async (view) => (await (unpacked ??= unpack())).render(view) }};
"""


@cache
def widget_module(bundle: str) -> str:
    """Return a JavaScript module that holds a compressed bundle and unpacks it in the browser.

    Size matters because every widget sends its own copy, and notebooks store it.
    """
    packed = zlib.compress(static_text(f"{bundle}.js").encode())
    return _UNPACKING.format(base64.b64encode(packed).decode())
