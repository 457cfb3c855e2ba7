"""Types that only some engines have, and Dask with no cluster."""

import datetime
import decimal

import dask.dataframe
import numpy as np
import pandas as pd
import polars as pl
import pytest
from support.kernel import Page

import pcpwidget as pcp

N = 600
RNG = np.random.default_rng(0)
FRAME = pd.DataFrame(
    {
        "size": pd.Categorical(RNG.choice(["S", "M", "L", None], N), ["S", "M", "L", "XL"], True),
        "shop": pd.Categorical(RNG.choice(["b", "a"], N)),
        "took": pd.to_timedelta(RNG.integers(0, 10**12, N)).where(RNG.random(N) < 0.9),
        "at": pd.to_datetime(RNG.integers(0, 10**18, N), utc=True).tz_convert("Asia/Kolkata"),
        "big": pd.array(
            np.where(RNG.random(N) < 0.2, None, 2**63 + np.arange(N, dtype=object)), "UInt64"
        ),
        "flag": pd.array(RNG.choice(np.array([True, False, None]), N), "boolean"),
        "rate": pd.array(np.where(RNG.random(N) < 0.2, None, RNG.random(N)), "Float32"),
        "price": [decimal.Decimal(int(cents)).scaleb(-2) for cents in RNG.integers(0, 9999, N)],
        "day": [datetime.date(2024, 1, 1) + datetime.timedelta(i % 200) for i in range(N)],
    }
)


def in_dask():
    with dask.config.set({"dataframe.convert-string": False}):
        return dask.dataframe.from_pandas(FRAME, npartitions=11), FRAME, len


def in_polars():
    frame = pl.from_pandas(FRAME).cast({"size": pl.Enum(["S", "M", "L", "XL"])})
    return frame.lazy(), frame, lambda rows: rows.collect().height


@pytest.mark.parametrize("make", [in_dask, in_polars])
def test_each_axis_is_read_and_brushed_as_in_memory(make):
    lazy, eager, length = make()
    plot, usual = pcp.ParallelCoordinates(lazy, pushdown=True), pcp.ParallelCoordinates(eager)
    page, wanted = Page(plot), Page(usual)
    assert plot.order == usual.order == list(FRAME)
    for name in FRAME:
        assert page.axis(name) == wanted.axis(name), name
        page.drag_brush(name, [(9000, 40_000)], missing=name in ("took", "flag"))
        usual.brushes = plot.brushes
        assert 0 < plot.selected_count == length(plot.selection()) == usual.selected_count < N, name
        plot.brushes = usual.brushes = {}
    for each in (plot, usual):
        each.brush_slope("big", "took", -0.31, 0.11)
        each.brush_slope("size", "rate", -0.47, 0.53)
    assert 0 < plot.selected_count == length(plot.selection()) == usual.selected_count
    assert plot.optimize().score == pytest.approx(usual.optimize().score)
    assert pcp.weights(lazy).values == pytest.approx(pcp.weights(eager).values)
