"""Parse the `colormap` setting, accepting the colours and names of CSS, matplotlib and plotly."""

from collections.abc import Mapping
from contextlib import suppress
from functools import cache
from importlib import import_module
from numbers import Real
from typing import Any

import numpy as np

from ..errors import InputError, unknown
from .css import css_color
from .palettes import RAMP_NAMES, Colormap, blend, to_hex

_RAMP_LENGTH = 256


def checked_color(value: Any) -> str:
    """Convert a CSS or matplotlib colour to "#rrggbb", or raise."""
    if isinstance(value, str) and (color := css_color(value)):
        return color
    try:
        from matplotlib.colors import to_hex as matplotlib_hex

        return matplotlib_hex(value)
    except (ImportError, ValueError, TypeError):
        raise InputError(
            f'{value!r} is not a colour; write it like "#0072b2", "rgb(0, 114, 178)", '
            '"hsl(202, 100%, 35%)" or "teal"'
        ) from None


def checked_colormap(value: Any) -> Any:
    """Validate the setting, and return it as None, a name, or a list or dict of hex colours.

    A list may hold [position, colour] stops instead.
    """
    if value is None:
        return None
    if isinstance(value, str):
        resolved(value)
        return str(value)
    if hasattr(value, "to_dict") and hasattr(value, "keys") and _has_text_keys(value):
        value = value.to_dict()
    elif hasattr(value, "__array__"):
        value = np.asarray(value).tolist()
    if isinstance(value, Mapping) and value:
        return {str(label): checked_color(color) for label, color in value.items()}
    if isinstance(value, list | tuple) and value:
        if any(map(_is_stop, value)):
            return _checked_stops(value)
        return [checked_color(color) for color in value]
    raise InputError(
        "colormap must be None, a name, a list of colours or of [position, colour] pairs, or a "
        f"dict from category to colour, not {value!r}"
    )


def _has_text_keys(series: Any) -> bool:
    """Return whether a pandas Series is indexed by class label, and so stands for a dict."""
    return all(isinstance(label, str) for label in series.keys())  # noqa: SIM118


def _is_stop(entry: Any) -> bool:
    """Return whether `entry` is a [position, colour] pair."""
    return isinstance(entry, list | tuple) and len(entry) == 2 and isinstance(entry[0], Real)


def _checked_stops(stops: Any) -> list[list[Any]]:
    positions = [stop[0] for stop in stops] if all(map(_is_stop, stops)) else []
    if (
        len(positions) < 2
        or positions != sorted(positions)
        or not all(0 <= at <= 1 for at in positions)
    ):
        raise InputError(
            "a colormap of [position, colour] pairs needs two or more, and nothing else, with "
            f"positions that rise from 0 to 1, not {stops!r}"
        )
    return [[float(position), checked_color(color)] for position, color in stops]


def resolved(colormap: Any) -> Colormap:
    """Expand a checked colormap's stops, or a matplotlib or plotly name, to a list of colours."""
    if isinstance(colormap, str):
        return colormap if colormap in RAMP_NAMES else _named_colormap(colormap)
    if isinstance(colormap, list) and _is_stop(colormap[0]):
        positions, colors = zip(*colormap, strict=True)
        return blend(colors, np.linspace(0, 1, _RAMP_LENGTH), positions)
    plain: Colormap = colormap
    return plain


def _named_colormap(name: str) -> Colormap:
    """Look up a name among the built-in ramps, then in matplotlib, then in plotly."""
    if name.lower() in RAMP_NAMES:
        return name.lower()
    known = list(RAMP_NAMES)
    with suppress(ImportError):
        from matplotlib import colormaps

        if name in colormaps:
            return to_hex(colormaps[name](np.arange(colormaps[name].N))[:, :3])
        known += colormaps
    with suppress(ImportError):
        palettes = _plotly_palettes()
        for title, (colors, is_ramp) in palettes.items():
            if title.lower() == name.lower():
                checked = [checked_color(color) for color in colors]
                return blend(checked, np.linspace(0, 1, _RAMP_LENGTH)) if is_ramp else checked
        known += palettes
    raise unknown("colormap", name, dict.fromkeys(known))


@cache
def _plotly_palettes() -> dict[str, tuple[list[str], bool]]:
    """Return plotly's palettes by name, each with whether it is continuous."""
    groups = import_module("plotly.colors")
    return {
        name: (colors, group != "qualitative")
        for group in ("cyclical", "diverging", "sequential", "qualitative")
        for name, colors in vars(getattr(groups, group)).items()
        if isinstance(colors, list) and not name.startswith("_")
    }
