"""The main job with no pointer, in a host that takes keys as its own commands."""

from playwright.sync_api import expect
from support.keyboard import Typist
from support.main_job import open_wine
from support.servers import Server


def test_the_main_job_by_keyboard_alone(new_page, tmp_path):
    with Server(tmp_path).jupyter() as server:
        page = new_page(1500, 1200, reduced_motion="reduce")
        notebook = open_wine(server, page, "keys.ipynb", "1")
        plot, cells = notebook.plot(), page.locator(".jp-Cell")
        user = Typist(plot)
        page.keyboard.press("ArrowUp")
        expect(cells.first).to_be_focused()
        user.enter().go_to_axis("alcohol")
        # As commands, these would go up a cell, add cells and delete this one.
        user.press("ArrowRight", "ArrowRight", "f", "a", "d", "d")
        notebook.wait_for("plot.order[2] == 'alcohol' and plot.flipped == ['alcohol']")

        user.push("Optimize")
        user.hears("optimal")
        notebook.wait_for("abs(plot.score - pcp.find_order(wine).score) < 1e-9")
        user.go_to_axis("proline")
        user.press("b", "Tab", "Tab", "End")
        user.tab_to("0")
        user.press("Space", "ArrowRight", "Space")
        notebook.wait_for("set(plot.selection().target) == {0, 1}")
        user.press("Control+z")
        notebook.wait_for("set(plot.selection().target) == {0}")
        notebook.run("[(low, high)] = plot.brushes['proline']")
        assert abs(notebook.value("low") - (278 + 0.35 * (1680 - 278))) < 10
        wanted = "wine[(wine.proline >= low) & (wine.target == 0)]"
        assert notebook.value(f"plot.selection().equals({wanted})")
        user.hears(f"{notebook.value(f'len({wanted})')} of 178 rows")
        assert cells.count() == 2

        page.keyboard.press("Escape")
        assert not user.is_inside
        page.keyboard.press("b")
        expect(cells).to_have_count(3)
        assert not user.used_a_pointer
        notebook.close()
