"""What the page says of a score and of a pair's weight, and the options that it depends on."""

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from scipy import stats
from support.tables import iris, messy, wine

import pcpwidget as pcp


def subgroups(n=400):
    """y follows a in most rows, and b in the rare group."""
    rng = np.random.default_rng(0)
    a, b, noise = rng.normal(size=(3, n))
    group = np.where(np.arange(n) < 100, "rare", "usual")
    y = np.where(group == "rare", b, a) + 0.1 * noise
    return pd.DataFrame({"a": a, "group": group, "y": y, "b": b})


def unrelated():
    """Every combination of values once, so that the columns are exactly independent."""
    return pd.DataFrame(np.indices((5, 5, 5)).reshape(3, -1).T, columns=list("abc"))


def bar(page, gap):
    return page.root.locator(".pcp-weight").nth(gap)


def tip(page):
    return page.root.locator(".pcp-tooltip")


def test_selected_rows_only_needs_a_selection_that_holds_rows(show):
    plot = pcp.ParallelCoordinates(iris())
    page = show(plot)
    page.press("Search options")
    option = page.root.get_by_label("Selected rows only")
    expect(option).to_be_disabled()
    plot.brushes = {"species": ["setosa"]}
    option.check()
    plot.brushes = {"species": ["setosa"], "petal_length": [(5, 6)]}
    expect(option).to_be_disabled()
    expect(option).not_to_be_checked()
    page.press("Optimize")
    assert page.explanation(page.score())["Rows"] == "all 150 rows"
    expect(page.score()).to_contain_text("optimal")


def test_a_subgroup_gets_its_own_order_and_weights_while_it_is_selected(show):
    table = subgroups()
    plot = pcp.ParallelCoordinates(table, measure="pearson", brushes={"group": ["rare"]})
    page = show(plot)
    page.press("Search options")
    page.root.get_by_label("Number of axes").fill("2")
    page.press("Optimize")
    assert set(page.order()) == {"a", "y"}
    page.optimize_with("Selected rows only")
    assert set(page.order()) == {"b", "y"}
    within = table[:100]["b"].corr(table[:100]["y"])
    expect(page.score()).to_have_text(
        f"pearson {within:#.3g}, optimal · 100 selected rows · 2 of 4 axes"
    )
    assert page.explanation(bar(page, 0))["Rows"] == "100 selected rows"
    page.press("Clear all brushes")
    expect(page.score()).to_have_text(f"pearson {table['b'].corr(table['y']):#.3g}")


def test_a_subgroups_claim_ends_with_the_selection_even_with_no_python(bridge, open_saved):
    plot = pcp.ParallelCoordinates(subgroups(), measure="pearson", brushes={"group": ["rare"]})
    found = plot.optimize(rows="selected")
    pages = bridge.show(plot), open_saved(plot)
    bridge.set_busy(True)
    for page in pages:
        expect(page.score()).to_contain_text("optimal · 100 selected rows")
        page.press("Clear all brushes")
        expect(page.score()).to_have_text(f"pearson {found.score:#.3g} · 100 rows selected earlier")


def test_the_score_says_what_optimal_covers_live_and_saved(show, open_saved):
    plot = pcp.ParallelCoordinates(wine(), labels={"ash": "<b>Ash</b>"})
    plot.optimize(n_axes=5, first="ash")
    for page in (open_saved(plot), show(plot)):
        expect(page.score()).to_have_text(
            f"mutual information {plot.score:#.3g}, optimal · 5 of 14 axes · <b>Ash</b> first"
        )
        page.score().focus()
        assert page.tooltip() == {
            "Measure": "mutual information",
            "Rows": "all 178 rows",
            "Axes": "5 of 14 columns",
            "First axis": "fixed: <b>Ash</b>",
            "Ends": "open",
            "Flips": "no effect",
        }
        expect(tip(page)).to_contain_text("Proved")
        page.key("Escape")
        expect(tip(page)).to_be_hidden()
        page.title("ash").press("f")
        page.settle()
        expect(page.score()).to_contain_text("optimal")
        page.drag_axis("ash", plot.order[2])
        expect(page.score()).not_to_contain_text("optimal")


def test_an_optimal_cycle_says_so(show):
    plot = pcp.ParallelCoordinates(iris())
    plot.optimize(cycle=True)
    page = show(plot)
    expect(page.score()).to_have_text(f"mutual information {plot.score:#.3g}, optimal cycle")
    assert page.explanation(page.score())["Ends"] == "joined in a cycle"


def figure(page):
    text = page.root.locator(".pcp-score-summary").first.inner_text()
    return float(text.split()[0].replace(",", "").replace("−", "-"))


def test_a_flip_that_changes_the_score_ends_the_claim(show, open_saved):
    plot = pcp.ParallelCoordinates(wine().iloc[:, :6], measure="crossings")
    live = show(plot)
    live.optimize_with("Allow flips")
    best, first, saved = plot.score, plot.order[0], open_saved(plot)
    for page in (live, saved):
        expect(page.score()).to_contain_text("optimal · with flips")
        assert figure(page) == pytest.approx(best, rel=0.01)
        weight = bar(page, 0).inner_text()
        page.title(first).press("f")
        expect(page.score()).to_contain_text("(optimum")
        expect(bar(page, 0)).not_to_have_text(weight)
        page.settle()
        assert figure(page) == pytest.approx(plot.score, rel=0.01)
        assert plot.score < best
    saved.press("Optimize")
    expect(saved.score()).to_contain_text("optimal")


def test_a_panels_score_follows_its_flips(new_bridge):
    comparison = pcp.compare(wine().iloc[:, :3], ["table"], measure="crossings")
    page = new_bridge(height=1200).show(comparison)
    before = figure(page)
    page.title("alcohol").press("f")
    page.settle()
    assert figure(page) == pytest.approx(comparison.table[0]["scores"]["crossings"], rel=0.01)
    assert figure(page) != before
    assert page.explanation(bar(page, 0))["Rows"] == "all 178 rows"


def test_an_order_of_unrelated_columns_is_not_celebrated(show, open_saved):
    plot = pcp.ParallelCoordinates(unrelated())
    plot.optimize()
    for page in (open_saved(plot), show(plot), show(pcp.compare(unrelated(), ["optimal"]))):
        expect(page.score()).to_contain_text("no pair beats chance")
        expect(page.score()).not_to_contain_text("optimal")
        page.score().hover()
        expect(tip(page)).to_contain_text("No pair of these columns is stronger than chance")


def test_a_bar_gives_its_pair_weight_rows_and_p_value(show, open_saved):
    counts = np.array([[30, 20], [18, 32]])
    cells = np.repeat(np.arange(4), counts.ravel())
    table = pd.DataFrame({"a": cells // 2, "b": cells % 2, "c": cells % 2})
    plot = pcp.ParallelCoordinates(table, labels={"a": "Treated"})
    test = stats.chi2_contingency(counts, correction=False, lambda_="log-likelihood")
    for page in (open_saved(plot), show(plot)):
        assert page.explanation(bar(page, 0)) == {
            "Mutual information": f"{test.statistic / 200:#.3g}",
            "Rows": "all 100 rows",
            "p-value": f"{test.pvalue:#.2g}",
        }
        expect(tip(page)).to_contain_text("Treated and b")
        page.page.mouse.move(0, 0)
        bar(page, 0).focus()
        page.key("ArrowRight")
        expect(tip(page)).to_contain_text("b and c")
        assert page.tooltip()["p-value"] == "< 0.001"
        page.key("Shift+Tab")
        expect(page.root.locator(".pcp-weight:focus")).to_have_count(0)
        expect(tip(page)).to_be_hidden()


def test_a_bar_counts_only_the_rows_that_have_both_values(show):
    table = subgroups()[["a", "y"]].copy()
    table.loc[:29, "a"] = table.loc[20:49, "y"] = np.nan
    page = show(pcp.ParallelCoordinates(table, measure="euclidean"))
    said = page.explanation(bar(page, 0))
    assert said["Rows"] == "350 of 400 rows"
    assert "p-value" not in said
    expect(tip(page)).to_contain_text("50 rows lack one value or both")


@pytest.mark.parametrize("width", [600, 830, 1050])
def test_the_toolbar_is_one_row(new_bridge, width):
    bridge = new_bridge(width=width + 16)
    brushes = {"optimizer": ["adam", "sgd"]}
    plot = pcp.ParallelCoordinates(messy(), brushes=brushes)
    plot.optimize(rows="selected", n_axes=2, first="learning rate")
    pages = [
        bridge.show(widget)
        for widget in (
            plot,
            pcp.compare(messy(), ["table"], brushes=brushes),
            pcp.ParallelCoordinates3D(messy(), brushes=brushes),
        )
    ]
    for page in pages:
        assert page.root.locator(".pcp-toolbar").bounding_box()["height"] <= 40
    expect(pages[0].root.locator(".pcp-chip")).to_contain_text("optimizer")
    summary, score = pages[0].root.locator(".pcp-score-summary"), pages[0].score()
    expect(summary).to_contain_text("optimal")
    assert summary.bounding_box()["width"] < score.bounding_box()["width"]


def test_a_narrow_toolbar_keeps_its_menus_among_the_options(new_bridge):
    plot = pcp.ParallelCoordinates(iris())
    page = new_bridge(width=616).show(plot)
    page.choose("Measure", "spearman", menu="Search options")
    expect(page.score()).to_have_text(f"spearman {plot.score:#.3g}")
    page.page.set_viewport_size({"width": 1100, "height": 900})
    expect(page.root.get_by_label("Measure", exact=True)).to_have_value("spearman")
    expect(page.root.get_by_label("Method", exact=True)).to_be_visible()
