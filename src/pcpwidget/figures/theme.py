"""The sizes and colours in theme.json, which the front end shares. Twin: js/src/theme.ts."""

import json
from importlib.resources import files
from types import SimpleNamespace

THEME = json.loads(
    (files("pcpwidget") / "theme.json").read_text(encoding="utf-8"),
    object_hook=lambda group: SimpleNamespace(**group),
)
SIZES = THEME.sizes
#: matplotlib's letters are wider than those of the browser's fonts, so they are set smaller.
SIZE_SHARE = 0.92


def rgba(color: str, alpha: float = 1) -> tuple[float, float, float, float]:
    """Convert "#rrggbb" to RGBA in 0..1."""
    red, green, blue = (level / 255 for level in bytes.fromhex(color[1:]))
    return red, green, blue, alpha
