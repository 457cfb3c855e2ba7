"""The header bands that name the facets of a figure."""

from ...view.derived.facets import facet_name, facets, selected_counts
from ..backends.canvas import MARGIN, rectangle
from ..backends.font_metrics import BODY, MISSING_CLASS, TITLE, one_line
from ..theme import SIZES
from .fitting import fits_within, shorten, truncate
from .number_text import estimate_text
from .page import Page

_PADDING, _SPACE = 6, 8


def draw_bands(page: Page, tops: list[float]) -> None:
    """Draw a header at each of `tops`. A preview may have fewer of them than there are facets."""
    scene, colors, all_facets = page.scene, page.colors, facets(page.scene)
    is_brushed = bool(scene.filter.conditions)
    counts = [f"{facet.total:,} row{'s' * (facet.total != 1)}" for facet in all_facets]
    if is_brushed:
        pairs = zip(_selected_texts(page), counts, strict=True)
        counts = [f"{selected} of {total}" for selected, total in pairs]
    column = truncate(one_line(scene.title(facet_name(scene))), fits_within(BODY, page.width / 4))
    left = MARGIN + BODY.width(column) + _SPACE
    max_width = page.width - MARGIN - left - 2 * _SPACE - max(map(BODY.width, counts))
    labels = shorten(
        [one_line(facet.label) or "(blank)" for facet in all_facets], fits_within(TITLE, max_width)
    )
    for facet, label, count, top in zip(all_facets, labels, counts, tops, strict=False):
        y, half = top + SIZES.facetSpace + SIZES.facetBand / 2, SIZES.facetBand / 2
        edge, font = MARGIN - _PADDING, MISSING_CLASS if facet.is_missing else TITLE
        page.fill([rectangle(edge, y - half, page.width - edge, y + half)], colors.wash)
        page.text(MARGIN, y, column, BODY, colors.muted)
        page.text(left, y, label, font, name="facet")
        x, color = left + font.width(label) + 2 * _SPACE, colors.ink if is_brushed else colors.muted
        page.text(x, y, count, BODY, color, name="facet count")


def _selected_texts(page: Page) -> list[str]:
    """Format each facet's number of selected rows, which a preview may only have estimated."""
    scene, exact = page.scene, page.scene.workspace.counts
    is_sample = page.backend.is_preview and scene.table.n_rows < scene.rows.n_rows
    if is_sample and (exact is None or exact.selected_by_facet(scene) is None):
        return [f"≈ {estimate_text(count)}" for count in selected_counts(scene)]
    return [f"{count:,}" for count in selected_counts(scene)]
