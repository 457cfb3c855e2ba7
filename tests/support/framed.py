"""A plot in a frame, which may be scaled. Points are the frame's, and the pointer the page's."""

from playwright.sync_api import expect

from .gestures import Plot
from .servers import wait_until


class FramedPlot(Plot):
    def __init__(self, page, frame, root=None, settle=None):
        super().__init__(page, root or frame.content_frame.locator(".pcpwidget"), settle)
        self.frame = frame

    def within(self, locator):
        return FramedPlot(self.page, self.frame, locator, self.settle)

    def visit(self):
        self.frame.scroll_into_view_if_needed()
        self.drawn()
        self.fits()

    def fits(self):
        gap = "root => innerHeight - root.getBoundingClientRect().bottom"
        wait_until(lambda: abs(self.root.evaluate(gap)) <= 1)

    def place(self):
        """The frame's corner and its scale."""
        self.frame.scroll_into_view_if_needed()
        box = self.frame.bounding_box()
        return box["x"], box["y"], box["width"] / self.root.evaluate("innerWidth")

    def scale(self):
        return self.place()[2]

    def drag(self, start, end, **options):
        left, top, scale = self.place()
        super().drag(*((left + x * scale, top + y * scale) for x, y in (start, end)), **options)

    def press(self, name):
        """Playwright's own click misses within a frame that is zoomed."""
        box = self.button(name).evaluate("button => button.getBoundingClientRect().toJSON()")
        left, top, scale = self.place()
        x, y = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
        self.click_at((left + x * scale, top + y * scale))

    def drag_axis(self, name, onto, **options):
        y = self.title(name).evaluate("title => title.getBoundingClientRect().bottom - 5")
        self.drag((self.point(name, 0)[0], y), (self.point(onto, 0)[0], y), **options)


def framed_plots(page, count):
    frames = page.locator(".pcp-frame")
    expect(frames).to_have_count(count, timeout=90_000)
    return [FramedPlot(page, frame) for frame in frames.all()]


def do_readers_job(plot):
    """On a table whose first columns are "rank", which counts to 100, and "cost"."""
    plot.visit()
    plot.drag_axis("rank", "cost")
    assert plot.order()[:2] == ["cost", "rank"]
    plot.brush("rank", 0.295, 0.605)
    assert plot.count() == 31
    plot.fits()
    height = plot.root.evaluate("innerHeight")
    plot.press("Table of selected rows")
    plot.fits()
    assert plot.root.evaluate("innerHeight") > height + 100
    plot.press("Table of selected rows")
    wait_until(lambda: plot.root.evaluate("innerHeight") == height)
