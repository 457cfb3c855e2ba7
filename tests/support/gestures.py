"""What a user does to a widget, and what they see of it, in any host."""

import base64
import io
import json
import re

import numpy as np
from PIL import Image
from playwright.sync_api import expect


class Plot:
    def __init__(self, page, root, settle=None):
        self.page, self.root = page, root
        self.settle = settle or self.drawn

    def drawn(self):
        expect(self.root).to_have_attribute("aria-busy", "false", timeout=60_000)

    def within(self, locator):
        return Plot(self.page, locator, self.settle)

    def title(self, name):
        return self.root.locator(f"[data-axis={json.dumps(name, ensure_ascii=False)}]")

    def axis(self, name):
        return self.title(name).locator("..")

    def button(self, name):
        return self.root.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()
        self.settle()

    def key(self, key):
        self.page.keyboard.press(key)
        self.settle()

    def type_bounds(self, name, label, low, high):
        """Fill in the "Range" or the "Brush" of an axis's menu."""
        self.title(name).click()
        self.root.get_by_label(f"{label} from").fill(low)
        self.root.get_by_label(f"{label} to").fill(high)
        self.key("Enter")

    def download(self, item):
        self.press("Export")
        with self.page.expect_download() as download:
            self.press(item)
        return download.value.path().read_bytes()

    def copied(self, item):
        """The text that an item of the Export menu copies."""
        self.button("Export").click()
        self.button(item).click()
        box = self.root.locator(".pcp-code")
        expect(box).to_be_visible()
        text = box.input_value()
        self.page.keyboard.press("Escape")
        return text

    def rebuilt(self, table, **names):
        """The widget that Copy as Python gives."""
        names = {"df": table, **names}
        exec(self.copied("Copy as Python"), names)
        return names["plot"]

    def choose(self, label, value, menu=None):
        if menu:
            self.button(menu).click()
        self.root.get_by_label(label, exact=True).select_option(value)
        if menu:
            self.page.keyboard.press("Escape")
        self.settle()

    def order(self):
        """The axes as they stand on screen."""
        return self.root.locator("[data-axis]").evaluate_all(
            """titles => titles
                .map(t => [t.parentNode.getBoundingClientRect().x, t.dataset.axis])
                .sort((a, b) => a[0] - b[0]).map(pair => pair[1])"""
        )

    def count(self):
        return int(
            re.search(r"\d[\d,]*", self.root.locator(".pcp-count").inner_text())[0].replace(",", "")
        )

    def point(self, name, height):
        """The place on screen at a share of the way up an axis."""
        x, top, length = self.axis(name).evaluate(
            """axis => {
                const at = axis.getBoundingClientRect();
                const box = axis.querySelector('.pcp-spine').getBBox();
                return [at.x, at.y + box.y, box.height];
            }"""
        )
        return x, top + length * (1 - height)

    def drag(self, start, end, steps=4, release=True):
        self.page.mouse.move(*map(float, start))
        self.page.mouse.down()
        self.page.mouse.move(*map(float, end), steps=steps)
        if release:
            self.page.mouse.up()
            self.settle()

    def swipe(self, start, end):
        """A drag with a finger."""
        session = self.page.context.new_cdp_session(self.page)
        for step, (x, y) in enumerate(np.linspace(start, end, 5).tolist()):
            kind = "touchMove" if step else "touchStart"
            session.send(
                "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y}]}
            )
        session.send("Input.dispatchTouchEvent", {"type": "touchEnd", "touchPoints": []})
        self.settle()

    def drag_axis(self, name, onto, **options):
        self.title(name).scroll_into_view_if_needed()
        box = self.title(name).bounding_box()
        y = box["y"] + box["height"] / 2
        self.drag((self.point(name, 0)[0], y), (self.point(onto, 0)[0], y), **options)

    def brush(self, name, start, end, **options):
        (x, y), finish = self.point(name, start), self.point(name, end)
        # An arc stands to the left of its place.
        hit = self.axis(name).locator(".pcp-hit")
        offset = hit.evaluate(
            """(hit, y) => {
                y -= hit.closest('.pcp-axis').getBoundingClientRect().y;
                let x = 0;
                while (x > -60 && !hit.isPointInFill(new DOMPoint(x, y))) x -= 4;
                return x;
            }""",
            y,
        )
        self.drag((x + offset, y), finish, **options)

    def click_at(self, point):
        self.page.mouse.click(*map(float, point))
        self.settle()

    def tooltip(self):
        """The tooltip's names and values."""
        tip = self.root.locator(".pcp-tooltip")
        expect(tip).to_be_visible()
        expect(tip).not_to_contain_text("≈")
        texts = tip.locator(".pcp-values span").all_text_contents()
        return dict(zip(texts[::2], texts[1::2], strict=True))

    def score(self):
        return self.root.locator(".pcp-score")

    def explanation(self, element):
        """The tooltip's names and values for the score or for a gap's bar."""
        self.page.mouse.move(0, 0)
        expect(self.root.locator(".pcp-tooltip")).to_be_hidden()
        element.hover()
        return self.tooltip()

    def optimize_with(self, *options):
        self.press("Search options")
        for option in options:
            self.root.get_by_label(option).check()
        self.press("Optimize")

    def categories(self, name):
        """An axis's categories as they stand on screen, from bottom to top."""
        return (
            self.axis(name)
            .locator(".pcp-ticks text:not(.pcp-slot-label)")
            .evaluate_all(
                """labels => labels
                .sort((a, b) => b.getBoundingClientRect().y - a.getBoundingClientRect().y)
                .map(label => (label.querySelector('title') ?? label).textContent)"""
            )
        )

    def pixels(self, selector=".pcp-lines"):
        """A canvas as height x width x RGBA, and where its corner is on screen."""
        url, x, y = self.root.locator(selector).first.evaluate(
            "c => [c.toDataURL(), c.getBoundingClientRect().x, c.getBoundingClientRect().y]"
        )
        image = Image.open(io.BytesIO(base64.b64decode(url.split(",")[1])))
        return np.asarray(image.convert("RGBA")).astype(int), (x, y)

    def overlapping_text(self, selector=".pcp-title span, .pcp-ticks text"):
        """Pairs of titles or tick labels that overlap."""
        return self.root.locator(selector).evaluate_all(
            """elements => {
                const shown = elements.filter(e => e.checkVisibility({ opacityProperty: true }));
                const boxes = shown.map(e => e.getBoundingClientRect());
                return shown.flatMap((e, i) => shown.slice(0, i).filter((_, j) => {
                    const [a, b] = [boxes[i], boxes[j]];
                    return Math.min(a.right, b.right) - Math.max(a.left, b.left) > 1
                        && Math.min(a.bottom, b.bottom) - Math.max(a.top, b.top) > 2;
                }).map(other => [e.textContent, other.textContent]));
            }"""
        )
