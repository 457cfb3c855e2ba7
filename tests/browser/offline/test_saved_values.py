"""A large saved page draws from its codes, and reads its exact values when they are asked for."""

import io

import numpy as np
import pandas as pd
import pytest
from playwright.sync_api import expect
from support.gestures import Plot

import pcpwidget as pcp

ROWS = 12_000


@pytest.fixture(scope="module")
def table():
    rng = np.random.default_rng(0)
    columns = {
        "double": rng.normal(size=ROWS),
        "single": rng.lognormal(size=ROWS).astype(np.float32),
        "gappy": np.where(rng.random(ROWS) < 0.02, np.nan, rng.random(ROWS)),
        "rounded": rng.normal(size=ROWS).round(1),
        "huge": rng.integers(2**60, 2**62, ROWS),
    }
    return pd.DataFrame(columns)


def opened(new_page, path, script=""):
    page = new_page(offline=True, reduced_motion="reduce")
    page.add_init_script(script)
    page.goto(path.as_uri())
    return Plot(page, page.locator("main:not([inert]) .pcpwidget"))


@pytest.mark.parametrize("script", ["", "delete Uint8Array.fromBase64"], ids=["native", "older"])
def test_exact_values_are_left_unread_until_the_csv_needs_them(new_page, tmp_path, table, script):
    pcp.ParallelCoordinates(table).save(tmp_path / "plot.html")
    page = opened(new_page, tmp_path / "plot.html", script)
    page.drawn()
    unread = page.page.locator("script[type=module] ~ [id^=loose]")
    assert unread.count() >= 2
    text = io.BytesIO(page.download("Selected rows (CSV)"))
    read = pd.read_csv(text, dtype=object)
    assert read.pop("row").tolist() == list(map(str, table.index))
    read = read.astype(table.dtypes)
    pd.testing.assert_frame_equal(read, table, check_exact=True)
    expect(unread).to_have_count(0)


def test_a_pinned_row_opens_with_exact_values(new_page, tmp_path, table):
    pcp.ParallelCoordinates(table, pinned=[ROWS - 1]).save(tmp_path / "plot.html")
    page = opened(new_page, tmp_path / "plot.html")
    expect(page.root).to_contain_text(repr(float(table["double"].iloc[-1])))


def test_a_file_that_is_cut_short_says_so(new_page, tmp_path, table):
    path = tmp_path / "plot.html"
    pcp.ParallelCoordinates(table).save(path)
    path.write_bytes(path.read_bytes()[:-5000])
    expect(opened(new_page, path).page.locator("main")).to_contain_text("cut short")


def test_a_saved_page_opens_with_lone_surrogates(open_saved):
    kinds = np.array(["x\ud800", "y"] * 2, object)
    table = {"a": [1, 2, 4, 3], "b\udc00": [2, 1, 3, 5], "kind": kinds}
    page = open_saved(pcp.ParallelCoordinates(table, color="kind", title="A\ud800title"))
    assert page.page.title() == "A title"
    page.brush("a", 0.5, -0.03)
    assert page.count() == 2
