"""The README's promise, checked in any host: drag, Optimize, brush, and Python knows."""

from playwright.sync_api import expect

from .gestures import Plot
from .servers import PATIENCE, Notebook, write_notebook

MAKE_PLOT = """
import pcpwidget as pcp
from sklearn.datasets import load_wine

wine = load_wine(as_frame=True).frame
plot = pcp.ParallelCoordinates(wine, color="target")
"""
FIRST_CELL = MAKE_PLOT + "plot"


def open_wine(server, page, name, *cells, route="lab/tree"):
    write_notebook(server.folder / name, FIRST_CELL, *cells)
    notebook = Notebook(server, page, name, route)
    notebook.command("notebook:run-all-cells")
    return notebook


def do_main_job(notebook):
    plot = notebook.plot()
    plot.drag_axis("alcohol", "ash")
    notebook.wait_for("plot.order[:3] == ['malic_acid', 'ash', 'alcohol']")

    plot.press("Optimize")
    expect(plot.root.locator(".pcp-score")).to_contain_text("optimal")
    plot.drawn()
    assert notebook.value("plot.order") == plot.order()
    assert notebook.value("abs(plot.score - pcp.find_order(wine).score)") < 1e-9

    plot.brush("proline", 0.5, 1.1)
    notebook.wait_for(f"len(plot.selection()) == {plot.count()}")
    notebook.run("[(low, high)] = plot.brushes['proline']")
    assert abs(notebook.value("low") - (278 + 1680) / 2) < 10
    assert notebook.value("plot.selection().equals(wine[wine.proline >= low])")

    # A column that was hidden reaches the page in a trait that is added on the way.
    notebook.run("plot.set_data(wine.assign(ratio=wine.hue / wine.ash))")
    expect(plot.title("ratio")).to_be_visible()
    notebook.run("plot.order = ['ratio', 'hue']; plot.brushes = {'target': [(2, 2)]}")
    expect(plot.root.locator(".pcp-count")).to_have_text("48 of 178 rows")
    plot.drawn()
    assert plot.order() == ["ratio", "hue"]
    assert plot.pixels()[0][..., 3].any()


def drag_optimize_and_brush(page):
    """For hosts that hide their kernel: the page prints what Python knows."""

    def python_says(first, rows):
        expect(page.get_by_text(f"{first} is first; {rows} rows")).to_be_visible()

    plot = Plot(page, page.locator(".pcpwidget").first)
    expect(plot.root).to_be_visible(timeout=PATIENCE * 1000)
    plot.drawn()
    plot.drag_axis("flavanoids", "alcohol")
    python_says("flavanoids", 178)
    plot.press("Optimize")
    expect(plot.score()).to_contain_text("optimal")
    plot.drawn()
    assert plot.order()[0] != "flavanoids"
    python_says(plot.order()[0], 178)
    plot.brush("target", 0.75, 1.1)
    python_says(plot.order()[0], 48)
    assert plot.pixels()[0][..., 3].any()
    return plot
