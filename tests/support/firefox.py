"""An ordinary Firefox, driven by Marionette: Playwright needs a build of its own."""

import json
from contextlib import contextmanager

import pytest
from marionette_driver.marionette import Marionette

from .loopback import dead_end, free_port
from .programs import find_firefox
from .servers import IDLE_KERNEL, PATIENCE, Notebook, wait_until


@contextmanager
def firefox(folder):
    """It reaches nothing but loopback."""
    if not (path := find_firefox()):
        pytest.skip("Firefox is not on PATH; install it, or set PCPWIDGET_FIREFOX")
    with dead_end() as port:
        settings = {
            "network.proxy.type": 1,
            "network.proxy.failover_direct": False,
            "network.proxy.allow_bypass": False,
            "network.dns.disabled": True,
            "ui.prefersReducedMotion": 1,
        }
        for scheme in ("http", "ssl"):
            settings[f"network.proxy.{scheme}"] = "127.0.0.1"
            settings[f"network.proxy.{scheme}_port"] = port
        files = {"workspace": str(folder), "gecko_log": str(folder / "firefox.log")}
        driver = Marionette(
            bin=path, app="fxdesktop", port=free_port(), headless=True, prefs=settings, **files
        )
        profile = driver.instance.profile
        try:
            driver.start_session()
            driver.timeout.script = PATIENCE
            driver.set_window_rect(width=1500, height=1200)
            yield FirefoxPage(driver)
        finally:
            driver.cleanup()
            # Left to the end of the process, this fails noisily.
            profile.cleanup()


class FirefoxPage:
    def __init__(self, driver):
        self.driver, self.goto = driver, driver.navigate

    def value(self, expression):
        return self.driver.execute_script(f"return {expression}", sandbox=None)

    def wait_for(self, expression):
        return wait_until(lambda: self.value(expression))

    def drag(self, *points):
        """With the mouse. One point makes a click."""
        first, *rest = [(round(x), round(y)) for x, y in points]
        mouse = self.driver.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(*first).pointer_down()
        for point in rest:
            mouse.pointer_move(*point, duration=100)
        mouse.pointer_up().perform()


class FirefoxPlot:
    """The gestures of the main job, on a page's first plot."""

    def __init__(self, page):
        self.page = page
        self.drawn()

    def _each(self, selector, function):
        found = f"document.querySelectorAll({json.dumps('.pcpwidget ' + selector)})"
        return self.page.value(f"Array.from({found}, {function})")

    def _box(self, selector):
        return self._each(selector, "element => element.getBoundingClientRect().toJSON()")[0]

    def _point(self, name, height):
        spine = self._box(f'.pcp-axis:has(> [data-axis="{name}"]) .pcp-spine')
        return spine["x"] + spine["width"] / 2, spine["bottom"] - height * spine["height"]

    def drawn(self):
        self.page.wait_for("!!document.querySelector('.pcpwidget[aria-busy=false]:not([inert] *)')")

    def text(self, selector):
        return self._each(selector, "element => element.textContent")[0]

    def order(self):
        places = self._each("[data-axis]", "t => [t.getBoundingClientRect().x, t.dataset.axis]")
        return [name for _, name in sorted(places)]

    def has_lines(self):
        pixels = "c.getContext('2d').getImageData(0, 0, c.width, c.height).data"
        return any(self._each("canvas", f"c => c.width * c.height > 0 && {pixels}.some(Boolean)"))

    def drag_axis(self, name, onto):
        title = self._box(f'[data-axis="{name}"]')
        y = title["y"] + title["height"] / 2
        self.page.drag((self._point(name, 0)[0], y), (self._point(onto, 0)[0], y))
        self.drawn()

    def brush(self, name, start, end):
        self.page.drag(self._point(name, start), self._point(name, end))
        self.drawn()

    def press(self, name):
        path = f"//button[@aria-label='{name}' or normalize-space()='{name}']"
        self.page.driver.find_element("xpath", path).click()
        self.drawn()


class FirefoxNotebook(Notebook):
    def ready(self):
        return self.page.wait_for(IDLE_KERNEL)

    def command(self, name):
        self.page.value(f"window.jupyterapp.commands.execute('{name}').then(() => null)")

    def plot(self):
        return FirefoxPlot(self.page)
