"""The sizes and colours that figures share with the page, which is built from the same file."""

import json
from importlib.resources import files
from types import SimpleNamespace

LOOK = json.loads(
    (files("pcpwidget") / "look.json").read_text(encoding="utf-8"),
    object_hook=lambda group: SimpleNamespace(**group),
)
SIZES = LOOK.sizes


def rgba(color: str, alpha: float = 1) -> tuple[float, float, float, float]:
    """Of "#rrggbb"."""
    red, green, blue = (level / 255 for level in bytes.fromhex(color[1:]))
    return red, green, blue, alpha
