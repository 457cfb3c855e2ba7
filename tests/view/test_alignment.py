"""Where the axes begin and end: `align`, one range for all, and the robust scale."""

import json

import numpy as np
import pandas as pd
import pytest
from support.kernel import WIDGETS, Page, rows
from support.tables import iris, messy

import pcpwidget as pcp
from pcpwidget.scales.scale import HIGH, LOW, MISSING, OVER, UNDER

#: Half a code, and rounding.
CLOSE = 1e-5


def table(n=200, seed=0):
    rng = np.random.default_rng(seed)
    return pd.DataFrame(
        {
            "a": rng.normal(10, 2, n),
            "b": rng.gamma(2, 20, n),
            "c": rng.integers(-30, 30, n),
            "kind": rng.choice(["x", "y"], n),
            "when": pd.Timestamp("2024-01-01") + pd.to_timedelta(rng.integers(0, 99, n), "D"),
        }
    )


def heights(widget, name):
    return (Page(widget).codes(name) - LOW) / (HIGH - LOW)


def ends(widget, name):
    return tuple(map(float, Page(widget).axis(name)["ends"]))


def extent(values):
    return np.min(values), np.max(values)


@pytest.mark.parametrize("make", WIDGETS.values())
def test_shared_axes_put_equal_numbers_level(make):
    data = table()
    widget, plain = make(data, align="shared"), make(data)
    low, high = extent(data[["a", "b", "c"]].to_numpy())
    for name in "abc":
        assert heights(widget, name) == pytest.approx((data[name] - low) / (high - low), abs=CLOSE)
        assert Page(widget).ticks(name) == Page(widget).ticks("a")
    for name in ("kind", "when"):
        assert (Page(widget).codes(name) == Page(plain).codes(name)).all()


@pytest.mark.parametrize("seed", range(5))
def test_zscore_levels_the_means_and_evens_the_deviations(seed):
    data = table(seed=seed)
    data["b"] = (data["b"] * 10.0 ** (3 * seed - 6)).astype("float32")
    data.loc[:9, "a"], data.loc[10, "a"] = np.nan, np.inf
    plot = pcp.ParallelCoordinates(data.assign(same=7.0, blank=np.nan), align="zscore")
    finite = data[["a", "b", "c"]].astype(float).replace(np.inf, np.nan)
    z = (finite - finite.mean()) / finite.std(ddof=0)
    low, high = z.min().min(), z.max().max()
    for name in "abc":
        known = z[name].notna()
        expected = (z[name][known] - low) / (high - low)
        assert heights(plot, name)[known] == pytest.approx(expected, abs=CLOSE)
    assert heights(plot, "same") == pytest.approx(-low / (high - low), abs=CLOSE)
    page = Page(plot)
    assert page.ticks("same") == ["7"]
    assert page.codes("a")[:11].tolist() == [MISSING] * 10 + [OVER]
    for tick in page.axis("c")["ticks"]:
        value = (float(tick["label"].replace("−", "-")) - data.c.mean()) / data.c.std(ddof=0)
        assert tick["position"] == pytest.approx((value - low) / (high - low))


@pytest.mark.parametrize("align", ["shared", "zscore"])
def test_extreme_numbers_stay_on_aligned_axes(align):
    data = {
        "huge": [-1e308, 0, 1e308, 5],
        "tiny": [1e-300, 2e-300, 3e-300, 9e-300],
        "ids": [2**62 + i for i in (0, 1, 2, 9)],
        "vast": [10**40 + i for i in (0, 1, 2, 9)],
        "single": np.array([0.1, 0.2, 0.3, 3e38], "float32"),
        "half": np.array([0.1, 0.2, 0.3, 7], "float16"),
    }
    for names in (list(data), list(data)[1:], list(data)[1:3], list(data)[2:4]):
        page = Page(pcp.ParallelCoordinates(data, order=names, align=align))
        for name in names:
            codes = page.codes(name)
            assert ((codes >= LOW) & (codes <= HIGH)).all()


def test_only_the_axes_shown_are_aligned():
    data = table().assign(id=np.arange(200) * 1e6)
    plot = pcp.ParallelCoordinates(data, order=["a", "c"], align="shared", color="id")
    assert ends(plot, "a") == ends(plot, "c") == extent(data.c)
    plot.order = ["a", "id"]
    assert ends(plot, "a") == extent(data.id)


def test_what_is_said_of_one_column_wins():
    data = table().assign(d=lambda t: t.b * 1000)
    plot = pcp.ParallelCoordinates(data, align="shared", scales={"b": "log"}, ranges={"d": (0, 5)})
    assert (ends(plot, "a"), ends(plot, "b")) == (extent(data.c), extent(data.b))
    assert ends(plot, "d") == (0, 5)
    assert "Not aligned with the others, as a scale or a range is set: 'b', 'd'." in plot.notices
    plot.update(scales={"b": "log", "d": "log"}, ranges={"a": (0, None)})
    assert ends(plot, "a") == (0, data.c.max())
    assert ends(plot, "b") == ends(plot, "d") == (data.b.min(), data.d.max())


def test_one_range_for_every_number_axis():
    data = table()
    plot = pcp.ParallelCoordinates(data, ranges=[0, 50], align="zscore")
    assert plot.ranges == (0, 50)
    assert [ends(plot, name) for name in "abc"] == [(0, 50)] * 3
    assert Page(plot).axis("when")["range"] == ["", ""]
    lost = f"{(data.c < 0).sum()} rows lie outside the range of 'c', in a slot past its end."
    assert lost in plot.notices
    assert "ranges=(0, 50)," in plot.to_python()
    other = pcp.ParallelCoordinates(data)
    other.restore(json.dumps(plot.view_state()))
    assert other.ranges == (0, 50)
    plot.set_data(data.assign(new=data.a * 2))
    assert ends(plot, "new") == (0, 50)


def test_editing_one_range_in_the_page_keeps_the_others():
    plot = pcp.ParallelCoordinates(table(), ranges=(0, 50))
    page = Page(plot)
    assert page.axis("a")["range"] == ["0", "50"]
    page.send("entry", setting="ranges", name="a", value=["5", "15"])
    page.send("entry", setting="ranges", name="b", value=None)
    assert plot.ranges == {"a": (5, 15), "c": (0, 50)}
    plot.undo(), plot.undo()
    assert plot.ranges == (0, 50)


def test_an_axis_that_cannot_have_the_common_range_says_so():
    data = table().assign(negative=lambda t: -t.b)
    plot = pcp.ParallelCoordinates(data, ranges=(0, None), scales={"b": "log"})
    assert (ends(plot, "a"), ends(plot, "b")) == ((0, data.a.max()), extent(data.b))
    assert any("does not fit the values or the scale of 'b', 'negative'" in n for n in plot.notices)


@pytest.mark.parametrize("bad", [(1, 0), (1, 1), (0, np.inf), (0, np.nan), (1,), "ab", 3, ("a", 1)])
def test_a_bad_common_range_is_refused(bad):
    plot = pcp.ParallelCoordinates(table(), ranges=(0, 1))
    with pytest.raises(pcp.InputError, match="ranges must be"):
        plot.ranges = bad
    assert plot.ranges == (0, 1)


def test_one_row_has_ticks_for_its_range():
    row = {"a": [3.5], "b": [4], "c": [None]}
    page = Page(pcp.ParallelCoordinates(row, ranges={"a": (0, 10), "b": (0, 10)}))
    assert page.ticks("a") == page.ticks("b") == ["0", "2", "4", "6", "8", "10"]


@pytest.mark.parametrize("seed", range(8))
def test_the_robust_scale_runs_between_the_far_fences(seed):
    rng = np.random.default_rng(seed)
    values = rng.standard_cauchy(50 + seed) * 100
    values = [values, np.abs(values), values.astype(int)][seed % 3]
    plot = pcp.ParallelCoordinates({"x": values}, scales={"x": "robust"})
    first, third = np.percentile(values, [25, 75])
    low = max(values.min(), first - 3 * (third - first))
    high = min(values.max(), third + 3 * (third - first))
    page, inside = Page(plot), (values >= low) & (values <= high)
    expected = (values[inside] - low) / (high - low)
    assert heights(plot, "x")[inside] == pytest.approx(expected, abs=CLOSE)
    assert ((page.codes("x") == UNDER) == (values < low)).all()
    assert ((page.codes("x") == OVER) == (values > high)).all()
    assert page.axis("x")["under"] + page.axis("x")["over"] == (~inside).sum() > 0
    assert f"{(~inside).sum()} row" in plot.notices[0]
    page.drag_brush("x", [(OVER, OVER)])
    assert rows(plot) == np.flatnonzero(values > high).tolist()


@pytest.mark.parametrize(
    ("values", "expected"),
    [
        ([0] * 95 + [1] * 5, (0, 1)),
        ([0] * 95 + [1, 2, 3, 4, 10**6], (0, 10)),
        ([5.0] * 80 + [4.0] * 19 + [1e9], (4, 5)),
        ([3, 3, 3], (3, 3)),
        ([-1e308, 0, 1e308], (-1e308, 1e308)),
    ],
)
def test_the_robust_scale_of_columns_with_awkward_quartiles(values, expected):
    assert ends(pcp.ParallelCoordinates({"x": values}, scales={"x": "robust"}), "x") == expected


def test_the_robust_scale_takes_times_and_an_end_of_ones_own():
    data = table()
    data.loc[0, ["when", "a"]] = pd.Timestamp("1970-01-01"), 1e6
    plot = pcp.ParallelCoordinates(
        data, scales={"when": "robust", "a": "robust"}, ranges={"a": (0, None)}
    )
    assert Page(plot).axis("when")["under"] == Page(plot).axis("a")["over"] == 1
    assert ends(plot, "a")[0] == 0


def test_weights_follow_the_axes():
    data = table()[["a", "b", "c"]]
    data.loc[0, "a"] = 1e4
    plot = pcp.ParallelCoordinates(data, measure="pearson", scales={"a": "robust"})
    clipped = data.assign(a=data.a.clip(*ends(plot, "a")))
    assert plot.score == pytest.approx(pcp.weights(clipped, "pearson").score(list(data)))
    data = table()[["a", "b", "c"]]
    plot = pcp.ParallelCoordinates(data, measure="euclidean", align="shared")
    each = dict.fromkeys(data, extent(data.to_numpy()))
    assert plot.score == pcp.ParallelCoordinates(data, measure="euclidean", ranges=each).score
    assert plot.score != pcp.ParallelCoordinates(data, measure="euclidean").score


@pytest.mark.parametrize(("measure", "holds"), [("euclidean", False), ("spearman", True)])
@pytest.mark.parametrize("change", [{"align": "shared"}, {"ranges": (2, 4)}])
def test_an_optimum_lasts_while_its_weights_do(measure, holds, change):
    plot = pcp.ParallelCoordinates(iris(), measure=measure, order="optimal")
    plot.update(**change)
    assert (Page(plot).state["_result"] is not None) == holds


def test_a_search_aligns_the_columns_that_it_chooses_among():
    options = {"measure": "euclidean", "align": "shared"}
    few = pcp.ParallelCoordinates(iris(), order=["sepal_width", "species"], **options)
    every = pcp.ParallelCoordinates(iris(), **options)
    assert few.optimize(n_axes=3).score == every.optimize(n_axes=3).score


@pytest.mark.parametrize(
    "first", [{}, {"align": "shared"}, {"align": "zscore"}, {"ranges": (-40, 200)}]
)
def test_a_linear_brush_keeps_its_rows(first):
    data = table().astype({"a": "float32"})
    brush = {"weights": {"a": -1, "c": 1}, "range": (0, 1)}
    plot = pcp.ParallelCoordinates(data, order=["a", "c"], linear_brushes=[brush], **first)
    rising = np.flatnonzero(heights(plot, "c") >= heights(plot, "a")).tolist()
    assert rows(plot) == rising
    for align in ("zscore", "shared", "range"):
        plot.update(align=align, ranges={}, order=["a", "b", "c"])
        other = pcp.ParallelCoordinates(data)
        other.restore(json.dumps(plot.view_state()))
        assert rows(plot) == rows(other) == rising


@pytest.mark.parametrize("align", ["shared", "zscore"])
def test_the_page_counts_what_python_selects_on_aligned_axes(align):
    plot = pcp.ParallelCoordinates(messy(), align=align, brushes={"learning rate": [(0, 0.01)]})
    page = Page(plot)
    page.drag_brush("batch", [(LOW, 30_000)])
    assert 0 < plot.selected.sum() < 120
    assert (page.selected() == plot.selected).all()


def awkward_column(rng, n):
    size = 10.0 ** rng.choice([-320, -30, -3, 0, 0, 9, 30, 305])
    floats = rng.choice([rng.normal(size=n), rng.lognormal(0, 2, n).clip(0, 99)]) * size
    floats[rng.random(n) < rng.choice([0, 0, 0.3, 1])] = rng.choice([np.nan, np.inf, 0, size])
    whole = (rng.pareto(0.5, n).clip(0, 1e9)).astype(np.int64)
    with np.errstate(over="ignore"):
        singles = floats.astype("float32")
    kinds = [floats, floats, singles, whole, whole + 2**62, whole.astype("uint8")]
    kinds += [[10**30 + int(each) for each in whole], whole.astype("timedelta64[s]")]
    return kinds[rng.integers(len(kinds))]


@pytest.mark.parametrize("seed", range(30))
def test_any_numbers_take_any_framing_and_lose_no_row(seed):
    rng = np.random.default_rng(seed)
    n = rng.choice([0, 1, 2, 30, 200])
    data = {name: awkward_column(rng, n) for name in "abcd"}
    plot = pcp.ParallelCoordinates(
        data,
        color="b",
        align=rng.choice(["range", "shared", "zscore"]),
        ranges=[None, None, (0, 1), (None, 5), (-1e300, 1e300)][rng.integers(5)],
        scales={"a": "robust"},
        linear_brushes=[{"weights": {"b": 1, "c": -1}, "range": (0, 1)}],
    )
    page, selected = Page(plot), rows(plot)
    for name in data:
        axis, codes = page.axis(name), page.codes(name)
        assert (axis["under"], axis["over"]) == ((codes == UNDER).sum(), (codes == OVER).sum())
        if "offer" in axis:
            plot.scales = {**plot.scales, name: axis["offer"]}
    plot.align = "range"
    other = pcp.ParallelCoordinates(data)
    other.restore(json.dumps(plot.view_state()))
    assert rows(plot) == rows(other) == selected
