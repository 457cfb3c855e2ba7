"""The wire format of what every widget shows. Its other half is js/src/model/wire.ts.

Nothing is keyed by a column's name, which could be "__proto__". Buffers are little-endian.
"""

import math
import re
import zlib
from dataclasses import asdict
from typing import Any

import numpy as np

from ...color import opacity, palettes
from ...color.paint import Paint
from ...scales.scale import MISSING_HEIGHT, OUT_OF_RANGE_OFFSET, Scale
from ...scales.ticks import ticks
from ...table import Column
from ...table.bounds import bound_text, raw_text
from ...table.brushes import Brush, brush_mask
from ...table.cells import value_texts
from ...table.numbers import as_float
from ...table.parsing.text import MAX_CATEGORIES
from ...table.times import NANOSECONDS
from ...view.derived.facets import facet_columns
from ...view.scene import Scene
from ...view.selection.front import FRONT_LABEL
from ...view.selection.row_brushes import rows_as_text
from ...view.selection.spans import brush_spans, pack_mask
from .boxes import boxes_payload

Payload = dict[str, Any]
#: Up to this many rows, exact values travel too. Past it, the page asks for them.
EXACT_ROWS = 10_000
_STOPS = 64
_SURROGATE = re.compile("[\ud800-\udfff]")


def encodable(value: Any) -> Any:
    """Return a payload with U+FFFD for each lone surrogate, which no host can send as UTF-8."""
    if isinstance(value, str):
        return value if value.isascii() else _SURROGATE.sub("\ufffd", value)
    if isinstance(value, dict):
        return {encodable(key): encodable(each) for key, each in value.items()}
    return list(map(encodable, value)) if isinstance(value, list) else value


def table_payload(scene: Scene) -> Payload:
    table = scene.workspace.table
    candidates = set(table.names)
    return {
        "rows": table.n_rows,
        "isWide": scene.workspace.is_wide,
        "candidates": table.names,
        "others": [name for name in table.columns if name not in candidates],
        "rowNames": list(table.row_names),
        "classes": facet_columns(table),
        "hasCategories": any(column.is_category for column in table.columns.values()),
    }


def column_payload(scene: Scene, name: str, on_axis: bool, exact: bool) -> Payload:
    """Return a column's payload, with its axis if `on_axis`, and its exact values if `exact`."""
    column = scene.table.columns[name]
    axis = _axis_payload(scene, name) if on_axis else None

    def build() -> Payload:
        payload: Payload = {"name": name, "kind": column.kind}
        if axis is not None:
            payload["axis"] = axis
        if exact and "categories" not in (axis or ()):
            payload["exact"] = _exact(column)
        return payload

    # The cached payload keeps the axis alive, so its id is a safe key that compares no codes.
    return scene.memo.get(("column", name, exact), (column, id(axis)), build)


def _axis_payload(scene: Scene, name: str) -> Payload:
    scale, ends = scene.scale(name), scene.domains.given(name)
    boxes, suggested_scale = boxes_payload(scene, name), scene.better_scale(name)

    def build() -> Payload:
        axis = _axis(scale, ends) | scene.slots(name)
        if scale.column.is_category:
            is_rearranged = name in scene.settings.categories
            axis |= {"isOrdered": scale.column.is_ordered, "isRearranged": is_rearranged}
        if boxes:
            axis["boxes"] = boxes
        if suggested_scale:
            axis["offer"] = suggested_scale
        return axis

    return scene.memo.get(("axis", name), (scale, ends, boxes, suggested_scale), build)


def scale_key(scale: Scale) -> str:
    """Return an id of a scale's codes, by which a gesture says which scale it was made on."""
    column = scale.column
    order = zlib.crc32(repr(column.categories).encode())
    return f"{scale.kind} {scale.low} {scale.high} {len(column.values)} {order}"


def _axis(scale: Scale, ends: tuple[Any, Any] | None) -> Payload:
    column = scale.column
    axis: Payload = {
        "key": scale_key(scale),
        "codes": scale.packed,
        "scale": scale.kind,
        "range": [bound_text(column, end) for end in ends or (None, None)],
        "ticks": [tick._asdict() for tick in ticks(scale)],
    }
    if column.is_category:
        if len(column.categories) <= MAX_CATEGORIES:
            axis["categories"] = column.categories
        return axis
    milliseconds = NANOSECONDS[column.time_unit] / 1e6 if column.time_unit else 1
    steps = 1 if scale.is_linear else _STOPS
    stops = (as_float(scale.value_at(i / steps)) * milliseconds for i in range(steps + 1))
    axis["stops"] = [stop if math.isfinite(stop) else 0 for stop in stops]
    axis["ends"] = [raw_text(column, scale.low), raw_text(column, scale.high)]
    return axis


def _exact(column: Column) -> Payload:
    """Return exact values: floats if they lose nothing, or else distinct texts with an index."""
    low, high = column.extent or (0, 0)
    if column.kind == "number" and (not column.is_integer or max(-low, high) < 2**53):
        single = column.values.dtype == np.float32
        return {
            "floats": column.floats().astype("<f4" if single else "<f8").tobytes(),
            "single": single,
            "half": column.is_half,
        }
    distinct, found = np.unique(column.present(), return_inverse=True)
    index = np.full(len(column.values), len(distinct), dtype="<u4")
    index[slice(None) if column.missing is None else ~column.missing] = found
    return {"texts": value_texts(column, distinct), "index": index.tobytes()}


def filters_payload(scene: Scene) -> list[Payload]:
    """Return each axis brush as spans of codes, with a row mask where codes are too coarse."""

    def one(name: str) -> Payload:
        scale, brush = key = scene.scale(name), scene.settings.brushes[name]
        return scene.memo.get(("spans", name), key, lambda: described(name, scale, brush))

    def described(name: str, scale: Scale, brush: Brush) -> Payload:
        spans = brush_spans(scale, brush)
        payload = {"name": name, "spans": spans, "missing": any(part is None for part in brush)}
        if any("mask" in span for span in spans):
            payload["mask"] = pack_mask(brush_mask(scale.column, brush))
        return payload

    return [one(name) for name in scene.settings.brushes]


def linear_payload(scene: Scene, front_label: str = FRONT_LABEL) -> list[Payload]:
    """Return the linear brushes, row brushes and Pareto front, each with the mask of its rows."""
    brushes = [
        {
            "label": brush["label"],
            "weights": [list(entry) for entry in brush["weights"].items()],
            "range": list(brush["range"]),
            "mask": pack_mask(scene.linear_condition(index).mask(scene.rows.sample)),
        }
        for index, brush in enumerate(scene.settings.linear_brushes)
    ]
    brushes += [
        {"label": name, "weights": [], "range": [0, 0], "mask": pack_mask(listed.rows)}
        for name in scene.settings.row_brushes
        for listed in [scene.row_condition(name)]
    ]
    if not scene.settings.front:
        return brushes
    front: Payload = {"label": front_label, "weights": [], "range": [0, 0], "isFront": True}
    if scene.table.has_every_row:
        front["rows"] = rows_as_text(scene.table.to_full_mask(scene.selected))
    return [*brushes, front | {"mask": pack_mask(scene.selected)}]


def paint_payload(scene: Scene, paint: Paint) -> Payload:
    column = scene.color_column

    def build() -> Payload:
        return {
            **paint.palette,
            "index": None if paint.index is None else paint.index.tobytes(),
            "column": None if column is None else column.name,
            "title": paint.title,
            "swatches": [asdict(swatch) for swatch in paint.swatches],
            "ticks": [tick._asdict() for tick in paint.ticks],
        }

    return scene.memo.get("paint payload", paint, build)


def style_payload() -> Payload:
    """Return the drawing constants.

    Opacities are tabulated by powers of two, as the page must shade any number of brushed rows.
    """
    counts = [2**power for power in range(26)]
    return {
        "opacity": [opacity.automatic_opacity(count) for count in counts],
        "halfShade": [opacity.crowding(count) for count in counts],
        "leastHalfShade": opacity.LEAST_HALF_SHADE,
        "shade": opacity.shade(np.exp2(np.arange(-24.0, 25.0))).round(5).tolist(),
        "context": palettes.CONTEXT,
        "contextStrength": opacity.CONTEXT_STRENGTH,
        "slotOffset": OUT_OF_RANGE_OFFSET,
        "missingHeight": MISSING_HEIGHT,
        "colormaps": list(palettes.RAMP_NAMES),
    }
