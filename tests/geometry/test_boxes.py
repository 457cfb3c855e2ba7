"""The heights of category boxes, and the places of their labels."""

import numpy as np
import pytest
from scipy.optimize import brentq

from pcpwidget.figures.marks.boxes import label_heights
from pcpwidget.geometry.boxes import Boxes
from pcpwidget.geometry.bundles import cut
from pcpwidget.scales.scale import HIGH, LOW, Scale
from pcpwidget.table import as_table


def skewed(count):
    counts = np.random.default_rng(count).lognormal(2, 3, count).astype(int)
    counts[0] += 1
    return Boxes(counts, int(counts.sum()))


@pytest.mark.parametrize("count", [1, 2, 5, 22, 100])
def test_boxes_fill_the_axis_as_their_counts_do(count):
    boxes = skewed(count)
    gap, least = min(0.018, 0.16 / count), min(0.018, 0.3 / count)
    room = 1 - gap * (count - 1)
    per_row = brentq(lambda s: np.maximum(least, s * boxes.counts).sum() - room, 0, 2, xtol=1e-15)
    assert np.diff(boxes.ends).ravel() == pytest.approx(np.maximum(least, per_row * boxes.counts))
    assert (boxes.places[0, 0], boxes.places[-1, 1]) == (LOW, HIGH)
    # The page draws by runs of 16 codes, and no two boxes may share one.
    assert (np.diff(boxes.places.ravel()) > 32).all()


@pytest.mark.parametrize("sections", [1, 2, 3, 9, "clusters"])
@pytest.mark.parametrize("count", [1, 2, 5, 22])
def test_each_box_lies_within_the_section_of_its_rows(count, sections):
    column = as_table({"c": [f"c{i:02}" for i in range(count)] * 2}).column("c")
    boxes, even = skewed(count), cut(Scale(column), sections)
    moved, own = boxes.moved(even), even.of_row[:count]
    assert (moved.edges[own] <= boxes.ends[:, 0] + 1e-9).all()
    assert (moved.edges[own + 1] >= boxes.ends[:, 1] - 1e-9).all()


@pytest.mark.parametrize("count", [1, 3, 8, 22, 40, 100])
def test_labels_are_apart_and_beside_their_boxes_and_the_largest_has_one(count):
    boxes = skewed(count)
    spans = 300 - 300 * boxes.ends
    ys = np.array(label_heights(spans.tolist(), boxes.counts.tolist(), 12), dtype=float)
    shown = ~np.isnan(ys)
    assert shown[boxes.counts.argmax()]
    assert shown.sum() >= min(count, 8)
    assert (np.diff(ys[shown]) <= -12 + 1e-9).all()
    assert (np.abs(ys - spans.mean(axis=1)) <= np.ptp(spans, axis=1) / 2 + 5.001)[shown].all()
