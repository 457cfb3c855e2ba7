"""A brush that lists many values picks just those rows, and sends the page one mask."""

import numpy as np
import pytest
from support.kernel import Page

import pcpwidget as pcp


def bytes_in(value):
    if isinstance(value, dict | list | tuple):
        return sum(map(bytes_in, value.values() if isinstance(value, dict) else value))
    return len(value) if isinstance(value, bytes | memoryview) else 0


@pytest.mark.parametrize("largest", [10**6, 10**15], ids=["spread out", "at one code"])
def test_five_hundred_values_of_a_million_rows_take_one_mask(largest):
    rng = np.random.default_rng(0)
    ids = np.append(rng.permutation(10**6 - 1), largest)
    listed = rng.choice(ids, 500, replace=False).tolist()
    plot = pcp.ParallelCoordinates({"id": ids}, brushes={"id": listed})
    page, wanted = Page(plot), np.isin(ids, listed)
    assert bytes_in(page.state["_filters"]) == 10**6 // 8
    assert np.array_equal(plot.selected, wanted)
    assert np.array_equal(page.selected(), wanted)


@pytest.mark.parametrize(
    ("values", "listed", "rows"),
    [
        (np.array([1, 44, 255], np.uint8), [1, 300, -1, 44.5, np.inf], [0]),
        (np.array([2**64 - 1, 2**64 - 2, 5], np.uint64), [2**64 - 2, 5.0], [1, 2]),
        ([2**70, 2**70 + 1, None], [2**70 + 1, 0], [1]),
        (np.array([0.1, -0.0, np.inf, np.nan], np.float32), [0.1, 0, np.inf], [0, 1, 2]),
    ],
)
def test_listed_values_are_compared_exactly(values, listed, rows):
    plot = pcp.ParallelCoordinates({"v": values}, brushes={"v": [(v, v) for v in listed]})
    assert np.flatnonzero(plot.selected).tolist() == rows
