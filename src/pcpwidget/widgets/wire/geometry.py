"""The wire format of arcs, bundles and weights. An x is a share of the gap; a y runs 0 to 1."""

from collections.abc import Collection, Mapping
from itertools import pairwise
from typing import Any

import numpy as np

from ...arrays import Array, Floats
from ...geometry import arcs
from ...geometry.bundles import Sections, ribbon_opacity
from ...ordering import Ordering
from ...scales.scale import MISSING, OVER, Scale, code_at
from ...view.derived.boxes import boxes_of
from ...view.derived.search import arrangement
from ...view.derived.target import SELECTED_ROWS, Shares
from ...view.scene import Scene
from ...weighting import Weights
from .payloads import Payload

#: With more ribbons, their opacities would be most of a reorder's message, so the page computes
#: them.
_MAX_RIBBONS = 600


def _points(positions: Floats, x: Floats, y: Floats) -> list[list[float]]:
    points: list[list[float]] = np.c_[positions, x / arcs.SPACING, y + 0.5].round(5).tolist()
    return points


def arc_payload() -> list[list[float]]:
    """Return (position, x, y) points along the left arc."""
    positions = np.linspace(0, 1, 65)
    return _points(positions, *arcs.left_arc(positions - 0.5))


def sections_payload(scene: Scene, names: set[str]) -> list[Payload]:
    """Return the sections of some axes, with their bundling points, in the table's order."""

    def one(name: str) -> Payload:
        sections = scene.sections(name)

        def build() -> Payload:
            boxes = boxes_of(scene, name)
            boxed = {"boxed": _section_shapes(boxes.moved(sections))} if boxes else {}
            return _sections(scene.scale(name), sections) | boxed

        return scene.memo.get(("sections payload", name), sections, build)

    return [one(name) for name in scene.in_table_order(names)]


def _sections(scale: Scale, sections: Sections) -> Payload:
    shapes = _section_shapes(sections)
    by_code = np.searchsorted(shapes["starts"], np.arange(2**16), side="right").astype(np.uint8)
    by_code[MISSING] = sections.count
    # These rows share a code with a section's edge, but lie on its other side.
    odd = np.flatnonzero(by_code[scale.codes] != sections.of_row)
    return {
        "name": scale.column.name,
        "oddRows": odd.astype("<u4").tobytes(),
        "oddSections": sections.of_row[odd].tobytes(),
        **shapes,
    }


def _section_shapes(sections: Sections) -> Payload:
    """Return the first code of each section but the lowest, and each one's bundling points."""
    samples = max(2, 16 // sections.count + 1)
    points = []
    for section, (low, high) in enumerate(pairwise(sections.edges)):
        positions = np.linspace(low, high, samples)
        points.append(_points(positions, *sections.bundling_points(positions, section)))
    # An empty section above the last box must not take the top of it.
    starts = [code_at(edge) if edge < 1 else OVER for edge in sections.edges[1:-1]]
    return {"starts": starts, "points": points}


def ribbons_payload(scene: Scene, gaps: Collection[tuple[str, str]]) -> list[Payload]:
    """Return the opacities of the selected rows' ribbons in each gap; [] if there are too many."""
    payloads = []
    for left, right in gaps:
        one, other = scene.sections(left), scene.sections(right)
        if (one.count + 1) * (other.count + 1) * len(gaps) > _MAX_RIBBONS:
            return []
        counts = scene.rows.counts([one.bins, other.bins], scene.filter)
        opacity = ribbon_opacity(counts, scene.settings.ribbon_share)
        payloads.append(
            {"left": left, "right": right, "opacity": opacity.ravel().round(4).tolist()}
        )
    return payloads


def weights_payload(weights: Weights, is_selection: bool, is_sample: bool) -> Payload:
    def packed(matrix: Array | None, dtype: str) -> bytes | None:
        return None if matrix is None else np.asarray(matrix, dtype=dtype).tobytes()

    return {
        "measure": weights.measure,
        "names": list(weights.names),
        "values": packed(weights.values, "<f8"),
        "opposed": packed(weights.opposed, "<f8"),
        "rows": weights.n_rows,
        "isSelection": is_selection,
        "isSample": is_sample,
        "sharedRows": packed(weights.shared_rows, "<u4"),
        "pValues": packed(weights.p_values, "<f4"),
        "beatsChance": weights.beats_chance,
    }


def ordering_payload(ordering: Ordering, options: Mapping[str, Any]) -> Payload:
    rows = SELECTED_ROWS if options.get("rows") == "selected" else ""
    return {
        **arrangement(ordering),
        "method": ordering.method,
        "score": float(ordering.score),
        "bound": None if ordering.bound is None else float(ordering.bound),
        "isOptimal": bool(ordering.is_optimal),
        "first": ordering.first,
        "candidates": ordering.n_candidates,
        "isCycle": ordering.cycle_score is not None,
        "withFlips": bool(options.get("flip")),
        "sortedCategories": bool(ordering.categories),
        "shares": ordering.target and Shares(ordering.target, ordering.importance, rows).payload(),
    }
