"""Which of a legend's colours a picture shows, and tables whose classes are hard to show."""

import numpy as np
import pandas as pd
from matplotlib.colors import rgb_to_hsv, to_rgb

MOST_DEGREES = 6


def overlapping(n, classes=5, p=3, rare=0):
    """Classes of one distribution, in the column "kind". The last, if any, has `rare` rows."""
    rng = np.random.default_rng(0)
    kinds = rng.integers(classes, size=n)
    kinds[:rare] = classes
    labels = [f"kind {k}" for k in range(classes)] + ["rare"] * bool(rare)
    table = pd.DataFrame(rng.normal(size=(n, p)), columns=list("abcdef")[:p])
    return table.assign(kind=pd.Categorical.from_codes(kinds, labels))


def legend_colors(widget):
    return np.array([to_rgb(color) for color in widget._paint["light"]]) * 255


def classes_shown(pixels, colors):
    """For each pixel of RGBA, the legend's colour that has its hue; -1 if none has, -2 if clear."""
    hue, saturation, _ = np.moveaxis(rgb_to_hsv(pixels[..., :3] / 255), -1, 0)
    apart = np.abs((hue[..., None] - rgb_to_hsv(colors / 255)[:, 0] + 0.5) % 1 - 0.5) * 360
    # Two of the usual colours are blues of one hue.
    distances = np.abs(pixels[..., None, :3] - colors).sum(axis=-1) + 1000 * (apart > MOST_DEGREES)
    has_hue = (apart.min(axis=-1) <= MOST_DEGREES) & (saturation > 0.3)
    return np.select([pixels[..., 3] < 40, has_hue], [-2, distances.argmin(axis=-1)], -1)


def shares(pixels, colors):
    """Return the share of the drawn pixels that each colour of the legend has."""
    shown = classes_shown(pixels, colors)
    return np.bincount(shown[shown >= 0], minlength=len(colors)) / (shown > -2).sum()


def assert_woven(pixels, colors):
    found = shares(pixels, colors)
    assert found.sum() >= 0.85
    assert found.min() >= 0.3 / len(colors)


def off_palette(pixels, colors):
    """How far the colour of each well inked pixel is from the nearest of some."""
    inked = np.unique(pixels[pixels[..., 3] > 60][:, :3], axis=0)
    return np.abs(inked[:, None] - colors).max(axis=-1).min(axis=-1)
