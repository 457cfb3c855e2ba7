"""Colour-blind safe palettes, for a light and a dark background."""

import re
from collections.abc import Mapping
from typing import Any

import numpy as np

from ..arrays import Floats
from ..errors import InputError, unknown
from .oklab import to_oklab, to_srgb

THEMES = ("light", "dark")
PLAIN = {"light": "#2563b8", "dark": "#6cb2f7"}
MISSING = {"light": "#6b7280", "dark": "#9aa1ad"}
CONTEXT = {"light": "#c3c8d1", "dark": "#454b57"}

# After Okabe and Ito, with their yellow and black replaced, as each vanishes on one background.
_CATEGORIES = {
    "light": "#0072b2 #e08a00 #009e73 #c2569b #56b4e9 #c8410b #5b3a9e #8c8a1c #7a4a2b #1f3a4d",
    "dark": "#4ba3ea #f2a524 #22c39a #e486bd #a5dcf7 #f0703c #a28cf0 #e3dc58 #c0977a #d9e2ea",
}
# Each ramp's stops, and the part of it that shows against each background.
_RAMPS: dict[str, tuple[str, dict[str, tuple[float, float]]]] = {
    "viridis": (
        "#440154 #472d7b #3b528b #2c728e #21918c #28ae80 #5ec962 #addc30 #fde725",
        {"light": (0, 0.88), "dark": (0.2, 1)},
    ),
    "plasma": (
        "#0d0887 #4c02a1 #7e03a8 #aa2395 #cc4778 #e66c5c #f89540 #fdc527 #f0f921",
        {"light": (0, 0.85), "dark": (0.22, 1)},
    ),
    "cividis": (
        "#00224e #434e6c #7d7c78 #bcae6c #fee838",
        {"light": (0, 0.88), "dark": (0.25, 1)},
    ),
    "blue-red": ("#2166ac #5fa0cf #b0a8b4 #e08060 #b2182b", {"light": (0, 1), "dark": (0, 1)}),
}
RAMP_NAMES = tuple(_RAMPS)

#: None, a name, a list of colours, or a colour for each category's label.
Colormap = str | list[str] | dict[str, str] | None


def is_hex(text: str) -> bool:
    return bool(re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", text))


def to_rgb(colors: list[str]) -> Floats:
    channels = [list(bytes.fromhex(color[1:])) for color in colors]
    return np.asarray(np.reshape(channels, (-1, 3)) / 255, dtype=float)


def to_hex(rgb: Floats) -> list[str]:
    levels = np.round(np.clip(rgb, 0, 1) * 255).astype(np.uint8)
    return [f"#{level.tobytes().hex()}" for level in levels]


def checked_color(value: Any) -> str:
    if isinstance(value, str) and is_hex(value):
        return (value if len(value) == 7 else "#" + "".join(2 * c for c in value[1:])).lower()
    try:
        from matplotlib.colors import to_hex as matplotlib_hex

        return matplotlib_hex(value)
    except (ImportError, ValueError, TypeError):
        raise InputError(f'{value!r} is not a colour; write it like "#0072b2"') from None


def checked_colormap(value: Any) -> Colormap:
    if isinstance(value, str) and value not in _RAMPS:
        _matplotlib_colors(value)
    if value is None or isinstance(value, str):
        return value
    if isinstance(value, Mapping) and value:
        return {str(label): checked_color(color) for label, color in value.items()}
    if isinstance(value, list | tuple) and value:
        return [checked_color(color) for color in value]
    raise InputError(
        "colormap must be None, a name, a list of colours or a dict from category to colour, "
        f"not {value!r}"
    )


def _matplotlib_colors(name: str) -> list[str]:
    try:
        from matplotlib import colormaps
    except ImportError:
        raise unknown("colormap", name, _RAMPS) from None
    if name not in colormaps:
        raise unknown("colormap", name, dict.fromkeys([*_RAMPS, *colormaps]))
    return to_hex(colormaps[name](np.arange(colormaps[name].N))[:, :3])


def ramp(colormap: Colormap, theme: str, count: int) -> list[str]:
    """`count` colours from low to high."""
    start, end = 0.0, 1.0
    if isinstance(colormap, list):
        stops = colormap
    elif isinstance(colormap, str) and colormap not in _RAMPS:
        stops = _matplotlib_colors(colormap)
    else:
        text, visible = _RAMPS[colormap if isinstance(colormap, str) else "viridis"]
        stops, (start, end) = text.split(), visible[theme]
    places, known = np.linspace(start, end, count), np.linspace(0, 1, len(stops))
    lab = [np.interp(places, known, channel) for channel in to_oklab(to_rgb(stops)).T]
    return to_hex(to_srgb(np.column_stack(lab)))


def category_colors(colormap: Colormap, theme: str, labels: list[str]) -> list[str]:
    count = len(labels)
    if isinstance(colormap, str) and colormap not in _RAMPS:
        colormap = _matplotlib_colors(colormap)
    if isinstance(colormap, list) and count <= len(colormap) <= max(count, 20):
        return colormap[:count]
    if isinstance(colormap, str | list):
        return ramp(colormap, theme, count)
    colors = _CATEGORIES[theme].split()
    colors += _spread_hues(count - len(colors), theme)
    chosen = colormap or {}
    return [chosen.get(label, color) for label, color in zip(labels, colors, strict=False)]


def _spread_hues(count: int, theme: str) -> list[str]:
    index = np.arange(max(count, 0))
    hue = index * np.pi * (3 - np.sqrt(5))
    lightness = (0.52 if theme == "light" else 0.64) + 0.09 * (index % 3)
    return to_hex(to_srgb(np.column_stack([lightness, 0.12 * np.cos(hue), 0.12 * np.sin(hue)])))
