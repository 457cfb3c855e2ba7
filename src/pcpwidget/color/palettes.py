"""Colour-blind safe palettes, for a light and a dark background."""

import re
from collections.abc import Sequence

import numpy as np

from ..arrays import Floats
from .oklab import to_oklab, to_srgb

THEMES = ("light", "dark")
PLAIN = {"light": "#2563b8", "dark": "#6cb2f7"}
MISSING = {"light": "#6b7280", "dark": "#9aa1ad"}
CONTEXT = {"light": "#c3c8d1", "dark": "#454b57"}

# After Okabe and Ito, with their yellow and black replaced, as each vanishes on one background.
# Their sky blue comes late, since a faint line of the first blue looks just like it.
_CATEGORIES = {
    "light": "#0072b2 #e08a00 #009e73 #c2569b #c8410b #5b3a9e #56b4e9 #8c8a1c #7a4a2b #1f3a4d",
    "dark": "#4ba3ea #f2a524 #22c39a #e486bd #f0703c #a28cf0 #a5dcf7 #e3dc58 #c0977a #d9e2ea",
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

#: A list whose adjacent colours are farther apart than this in OKLab is a palette, not a ramp.
_PALETTE_STEP = 0.12

#: None, one of `RAMP_NAMES`, a list of colours, or a colour for each category's label.
Colormap = str | list[str] | dict[str, str] | None
#: For each class label, its colour in each of `THEMES`.
ClassColors = dict[str, list[str]]


def is_hex(text: str) -> bool:
    return bool(re.fullmatch(r"#([0-9a-fA-F]{3}){1,2}", text))


def to_rgb(colors: list[str]) -> Floats:
    channels = [list(bytes.fromhex(color[1:])) for color in colors]
    return np.asarray(np.reshape(channels, (-1, 3)) / 255, dtype=float)


def to_hex(rgb: Floats) -> list[str]:
    levels = np.round(np.clip(rgb, 0, 1) * 255).astype(np.uint8)
    return [f"#{level.tobytes().hex()}" for level in levels]


def blend(stops: Sequence[str], at: Floats, positions: Sequence[float] | None = None) -> list[str]:
    """Interpolate a ramp in OKLab at `at`. Its stops are evenly spaced unless given `positions`."""
    known = np.linspace(0, 1, len(stops)) if positions is None else positions
    lab = [np.interp(at, known, channel) for channel in to_oklab(to_rgb(list(stops))).T]
    return to_hex(to_srgb(np.column_stack(lab)))


def ramp(colormap: Colormap, theme: str, count: int) -> list[str]:
    """Return `count` colours of a ramp, from low to high. The default is viridis."""
    if isinstance(colormap, list):
        return blend(colormap, np.linspace(0, 1, count))
    text, visible = _RAMPS[colormap if isinstance(colormap, str) else "viridis"]
    return blend(text.split(), np.linspace(*visible[theme], count))


def category_colors(
    colormap: Colormap, theme: str, labels: list[str], has_order: bool = False
) -> list[str]:
    """Return a colour for each label. Ordered classes take a ramp, unless given colours."""
    count = len(labels)
    if isinstance(colormap, list) and _is_palette_for(colormap, count):
        return colormap[:count]
    if isinstance(colormap, str | list):
        return ramp(colormap, theme, count)
    colors = ramp(None, theme, count) if has_order else _CATEGORIES[theme].split()
    colors += _spread_hues(count - len(colors), theme)
    chosen = colormap or {}
    return [chosen.get(label, color) for label, color in zip(labels, colors, strict=False)]


def _is_palette_for(colors: list[str], count: int) -> bool:
    """Return whether a list is a palette for `count` classes, not a ramp to spread them along."""
    if count <= len(colors) <= max(count, 20):
        return True
    steps = np.linalg.norm(np.diff(to_oklab(to_rgb(colors)), axis=0), axis=1)
    return count <= len(colors) and bool(np.median(steps) > _PALETTE_STEP)


def are_hues(colors: ClassColors) -> bool:
    """Return whether any of these colours came from the default palette rather than a ramp."""
    return any(light in _CATEGORIES["light"] for light, _ in colors.values())


def kept_colors(
    colormap: Colormap, labels: list[str], kept: ClassColors, has_order: bool
) -> list[list[str]]:
    """Return each class's colour in each theme: the one in `kept`, or else an unused one."""

    def default_colors(names: list[str]) -> list[list[str]]:
        by_theme = (category_colors(colormap, theme, names, has_order) for theme in THEMES)
        return [list(pair) for pair in zip(*by_theme, strict=True)]

    if not kept:
        return default_colors(labels)
    chosen = colormap if isinstance(colormap, dict) else {}
    colors = kept | {label: [color] * len(THEMES) for label, color in chosen.items()}
    new = [label for label in labels if label not in colors]
    count = len(colors) + len(new)
    is_listed = isinstance(colormap, list) and _is_palette_for(colormap, count)
    is_ramp = not is_listed and (has_order or isinstance(colormap, str | list))
    # Dummy labels, so that no candidate takes a colour that a dict `colormap` assigns.
    candidates = default_colors([f"\0{i}" for i in range(4 * count if is_ramp else count)])
    for label in new:
        taken, free = (to_oklab(to_rgb([p[0] for p in ps])) for ps in (colors.values(), candidates))
        distances = np.linalg.norm(free[:, None] - taken, axis=2).min(axis=1)
        colors[label] = candidates[int(np.argmax(distances if is_ramp else distances > 1e-6))]
    return [colors[label] for label in labels]


def _spread_hues(count: int, theme: str) -> list[str]:
    """Return `count` extra colours, with hues a golden angle apart."""
    index = np.arange(max(count, 0))
    hue = index * np.pi * (3 - np.sqrt(5))
    lightness = (0.52 if theme == "light" else 0.64) + 0.09 * (index % 3)
    return to_hex(to_srgb(np.column_stack([lightness, 0.12 * np.cos(hue), 0.12 * np.sin(hue)])))
