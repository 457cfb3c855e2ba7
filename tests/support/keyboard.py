"""A user who has no pointer, and who may not see the screen."""

from playwright.sync_api import expect

MOST_STOPS = 45

_WATCH_POINTER = """() => {
    window.pointerEvents = [];
    for (const type of ['pointerdown', 'pointermove', 'mousedown', 'wheel'])
        addEventListener(type, event => pointerEvents.push(event.type), true);
}"""

#: Why the focus cannot be seen, or null.
_FAULT = """root => {
    const focused = document.activeElement;
    if (!root.contains(focused)) return 'it has left the widget';
    const style = getComputedStyle(focused);
    if (style.outlineStyle === 'none' || !parseFloat(style.outlineWidth)) return 'it has no ring';
    if (!focused.checkVisibility({ opacityProperty: true })) return 'it is hidden';
    const [box, frame] = [focused, root].map(each => each.getBoundingClientRect());
    return box.right > frame.left && box.left < frame.right ? null : 'it is scrolled away';
}"""


class Typist:
    """Works a `Plot` by keys. After each, the focus has to be within it, and visible."""

    def __init__(self, plot):
        self.plot, self.root, self.page = plot, plot.root, plot.page
        self.page.evaluate(_WATCH_POINTER)

    @property
    def used_a_pointer(self):
        return bool(self.page.evaluate("pointerEvents.length"))

    @property
    def is_inside(self):
        return self.root.evaluate("root => root.contains(document.activeElement)")

    def enter(self):
        for _ in range(MOST_STOPS):
            self.page.keyboard.press("Tab")
            if self.is_inside:
                return self
        raise AssertionError("Tab never reached the widget")

    def press(self, *keys):
        for key in keys:
            self.plot.key(key)
            self._check_focus(key)

    def tab_to(self, target):
        """Forwards or backwards, to a button's name or to a locator."""
        target = self.plot.button(target) if isinstance(target, str) else target
        way = """target => target === document.activeElement ? null
            : target.compareDocumentPosition(document.activeElement) & 4 ? 'Shift+Tab' : 'Tab'"""
        for _ in range(MOST_STOPS):
            if not (key := target.evaluate(way)):
                return
            self.page.keyboard.press(key)
            self._check_focus(key)
        raise AssertionError(f"Tab never reached {target}")

    def push(self, target):
        self.tab_to(target)
        self.press("Enter")

    def go_to_axis(self, name):
        self.tab_to(self.root.locator("[data-axis][tabindex='0']"))
        self.press("Home", *["ArrowDown"] * self.plot.order().index(name))
        expect(self.plot.title(name)).to_be_focused()

    def stops_to_the_end(self, key="Tab"):
        """How many presses it takes to leave."""
        for count in range(1, MOST_STOPS):
            self.page.keyboard.press(key)
            if not self.is_inside:
                return count
            self._check_focus(key)
        raise AssertionError("the focus is trapped")

    def hears(self, text):
        expect(self.root.locator(".pcp-spoken")).to_contain_text(text)

    def _check_focus(self, key):
        fault = self.root.evaluate(_FAULT)
        assert not fault, f"after {key}, the focus cannot be seen: {fault}"
