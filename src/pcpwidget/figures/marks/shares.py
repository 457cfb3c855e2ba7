"""The row under the axes that gives the share of the target that each column explains."""

from dataclasses import replace

from ...view.derived.target import displayed_shares
from ...view.scene import Scene
from ..backends.canvas import MARGIN
from ..backends.font_metrics import BODY, SMALL, one_line
from ..layout.fitting import fits_within, truncate
from ..layout.number_text import share_text
from ..layout.page import Page

_HEIGHT = 36
_NUMBER = replace(BODY, bold=True)


class ShareRow:
    """The shares of one panel. Its `height` is 0 if there are none to show."""

    def __init__(self, scene: Scene, order: list[str]) -> None:
        self.order, self.shares = order, displayed_shares(scene, order)
        # In a comparison, only the panels that end in the target are about it.
        if self.shares and "panels" in scene.settings and order[-1] != self.shares.target:
            self.shares = None
        self.height = _HEIGHT if self.shares else 0

    def draw(self, page: Page, xs: list[int], bottom: float) -> None:
        if self.shares is None:
            return
        (target, shares, rows), top, colors = self.shares, bottom - self.height, page.colors
        for name, x in zip(self.order, xs, strict=True):
            if name in shares:
                text = share_text(shares[name])
                font, color = (BODY, colors.muted) if text == "0%" else (_NUMBER, colors.ink)
                page.text(x, top + 8, text, font, color, "center", name="share")
            elif name == target:
                page.text(x, top + 8, "target", _NUMBER, colors.ink, "center")
        title = truncate(one_line(page.scene.title(target)), fits_within(SMALL, page.width / 4))
        lead = "Ordered by the share" if self.shares.is_order(self.order) else "Share"
        caption = f"{lead} of {title} that each column explains beyond chance"
        caption += f", in {rows}" if rows else ""
        caption = caption if shares else f"Nothing here can explain {title}"
        caption = truncate(caption, fits_within(SMALL, page.width - 2 * MARGIN))
        page.text(page.width / 2, top + 27, caption, SMALL, colors.muted, "center", name="shares")
