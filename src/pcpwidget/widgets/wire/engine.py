"""The wire format of a table in an engine. Its other half is js/src/model/engine.ts."""

import zlib
from collections.abc import Sequence

import numpy as np

from ...table import Table
from ...table.cells import cell_texts
from ...view.derived.gap_counts import GapCounts, Pair, gap_requests
from ...view.scene import Scene
from .payloads import Payload, scale_key


def brush_stamp(scene: Scene) -> int:
    """Return a checksum of the selection, by which the page matches results to their brushes."""
    return zlib.crc32(scene.brush_key.encode())


def check_countable(scene: Scene, axes: set[str]) -> None:
    """Raise if the engine cannot read a column that the axes, colour, facet or brushes use."""
    used = (scene.settings.color, scene.settings.get("facet"), *axes, *scene.filter.names)
    scene.rows.check_countable(name for name in used if name is not None)


def sample_notices(scene: Scene, pairs: Sequence[Pair]) -> list[str]:
    """Return a notice if the picture shows only a sample, as no gaps are counted."""
    if pairs or scene.table.n_rows == scene.rows.n_rows:
        return []
    return [
        f"The picture is of a sample: {scene.table.n_rows:,} of the {scene.rows.n_rows:,} rows. "
        "Brushes select among them all."
    ]


def engine_payload(scene: Scene, pairs: Sequence[Pair]) -> Payload | None:
    """Return the state of a table in an engine, or None for a table in memory."""
    rows, counts = scene.rows, scene.workspace.counts
    if rows.queries is None:
        return None
    return {
        "name": scene.table.engine,
        "rows": rows.n_rows,
        "evenRows": rows.queries.n_uniform,
        "isFirstLook": rows.is_first_look,
        "selected": counts.known_count(scene) if counts else None,
        "stamp": brush_stamp(scene),
        "drawsSample": not pairs,
        "isCounted": bool(counts and not counts.uncounted(scene, pairs)),
    }


def gap_payloads(scene: Scene, pairs: Sequence[Pair]) -> dict[str, Payload]:
    """Return the payloads of those of the scene's gaps that have been counted, by key."""
    counts = scene.workspace.counts
    if counts is None or not pairs:
        return {}
    known = ((request, counts.known_gap(request)) for request in gap_requests(scene, pairs))
    return {repr(each.key): _gap(scene, gap, each.is_brushed) for each, gap in known if gap}


def _gap(scene: Scene, gap: GapCounts, is_brushed: bool) -> Payload:
    sides = [
        {
            "name": name,
            "key": scale_key(scene.scale(name)),
            "lows": levels.lows.astype("<u2").tobytes(),
            "highs": levels.highs.astype("<u2").tobytes(),
        }
        for name, levels in zip(gap.names, gap.levels, strict=True)
    ]
    return {
        "sides": sides,
        "isBrushed": is_brushed,
        "entries": gap.groups.entries,
        "facets": gap.groups.n_facets,
        "counts": gap.packed,
    }


def listing_payload(scene: Scene, request: Payload, rows: Table) -> Payload:
    """Return the row table's cells as text, with the request and selection that they answer."""
    every = np.arange(rows.n_rows)
    values = [cell_texts(rows.columns[name], every) for name in request["names"]]
    return {**request, "stamp": brush_stamp(scene), "values": values}
