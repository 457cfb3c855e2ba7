"""What a widget shows, read from its page and from its figure, and how the two differ."""

import io
from dataclasses import dataclass
from itertools import chain

import numpy as np
from matplotlib.colors import to_hex
from PIL import Image
from scipy.ndimage import uniform_filter

#: Ink is compared in squares of this many pixels, as two rasterisers never agree on single ones.
BLUR = 9
#: Where classes are woven, the least shift gives a pixel to another, so hues take wider squares.
HUE_BLUR = 15

READ_PANEL = """panel => {
    const origin = panel.getBoundingClientRect();
    const all = selector => [...panel.querySelectorAll(selector)];
    const middle = element => {
        const box = element.getBoundingClientRect();
        return [box.x + box.width / 2 - origin.x, box.y + box.height / 2 - origin.y];
    };
    const at = (path, share) => {
        const p = path.getPointAtLength(share * path.getTotalLength())
            .matrixTransform(path.getScreenCTM());
        return [p.x - origin.x, p.y - origin.y];
    };
    const lines = (parent, selector) => [...parent.querySelectorAll(selector)]
        .map(line => [line.textContent.trim(), middle(line)[1]]);
    const style = getComputedStyle(panel.closest('.pcpwidget'));
    return {
        spines: all('.pcp-drawing > .pcp-spine, .pcp-drawing > g:not(.pcp-ticks) > .pcp-spine')
            .map(path => [at(path, 0), at(path, 1)]),
        arms: all('.pcp-arms').flatMap(path => [...path.getAttribute('d').matchAll(/L([^M]+)/g)]
            .map(found => found[1].split(',').map(Number))),
        ticks: lines(panel, '.pcp-ticks tspan'),
        titles: lines(panel, '.pcp-title span'),
        weights: all('.pcp-weight').map(bar => bar.textContent),
        colors: [style.backgroundColor, style.color],
    };
}"""


@dataclass
class Picture:
    """One panel. Lengths are CSS pixels from its corner, and a text comes with its y."""

    pixels: np.ndarray
    #: The two ends of each axis, and the tips of a tour's compass.
    places: np.ndarray
    ticks: list
    titles: list
    weights: list
    #: Of the paper and of the ink.
    colors: list


def as_pixels(png):
    return np.asarray(Image.open(io.BytesIO(png)).convert("RGB")).astype(float)


def named(figure, name):
    return [each for each in figure.axes[0].get_children() if each.get_label() == f"_{name}"]


def _places(spines, arms):
    ends = [sorted(map(list, spine), key=lambda end: end[1]) for spine in spines]
    return np.reshape([*chain(*sorted(ends)), *arms], (-1, 2))


def page_picture(panel):
    read = panel.evaluate(READ_PANEL)
    colors = [to_hex(np.array(color[4:-1].split(","), float) / 255) for color in read["colors"]]
    places = _places(read["spines"], read["arms"])
    texts = [read[part] for part in ("ticks", "titles", "weights")]
    return Picture(as_pixels(panel.screenshot()), places, *texts, colors)


def figure_picture(figure, top, height):
    """Read the panel that starts at `top`. Its pixels are without text, as fonts differ."""

    def is_inside(y):
        return top <= y < top + height

    def texts(name):
        # A text stands on its baseline, a third of its size below its middle.
        found = [(t.get_text(), t.get_position()[1], t.get_size()) for t in named(figure, name)]
        return [[text, y - size * 0.45 - top] for text, y, size in found if is_inside(y)]

    paths = [spine.get_segments() for spine in named(figure, "spine")]
    spines = [np.array([own[0][0], own[-1][-1]]) for own in paths if is_inside(own[0][0, 1])]
    arms = [arm[1] for each in named(figure, "directions") for arm in each.get_segments()]
    places = _places(spines, arms) - [0, top]
    for text in figure.axes[0].texts:
        text.set_visible(False)
    output = io.BytesIO()
    figure.savefig(output, format="png", dpi=96)
    pixels = as_pixels(output.getvalue())[round(top) : round(top) + height]
    ink = (
        named(figure, "spine")[0].get_color()[0] if paths else figure.axes[0].texts[-1].get_color()
    )
    colors = [to_hex(figure.get_facecolor()), to_hex(ink)]
    weights = [text for text, _ in texts("weight")]
    return Picture(pixels, places, texts("tick"), texts("title"), weights, colors)


def _is_among(texts, others):
    return all(any(text == t and abs(y - at) < 1.6 for t, at in others) for text, y in texts)


def ink_errors(page, figure):
    """How far the figure's darkness and hue are from the page's, as shares of the page's own."""
    inks = [each.pixels - each.pixels[0, 0] for each in (page, figure)]
    darks = [uniform_filter(ink.mean(axis=2), BLUR) for ink in inks]
    hues = [
        uniform_filter(ink - ink.mean(axis=2, keepdims=True), (HUE_BLUR, HUE_BLUR, 1))
        for ink in inks
    ]
    return [np.abs(ours - theirs).sum() / np.abs(theirs).sum() for theirs, ours in (darks, hues)]


def differences(page, figure, most_ink_error, has_all_ticks=True):
    """The names of whatever the figure shows otherwise than the page."""
    darkness, hue = ink_errors(page, figure)
    agrees = {
        "places": page.places.shape == figure.places.shape
        and np.abs(page.places - figure.places).max() < 1.1,
        "ticks": _is_among(figure.ticks, page.ticks)
        and len(figure.ticks) >= len(page.ticks) * (1 if has_all_ticks else 0.6),
        "titles": _is_among(figure.titles, page.titles) and len(figure.titles) == len(page.titles),
        "weights": figure.weights == page.weights,
        "theme": figure.colors == page.colors,
        "ink": darkness < most_ink_error,
        "hue": hue < most_ink_error,
    }
    return {name for name, is_same in agrees.items() if not is_same}
