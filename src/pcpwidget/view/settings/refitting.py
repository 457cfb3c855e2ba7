"""Adjusting the settings that stop being valid when `narrowed` changes the rows."""

from collections.abc import Collection
from typing import TYPE_CHECKING, Any

from ...errors import InputError
from ...scales.scale import Scale
from ...table import Column
from ...table.bounds import from_raw
from ..derived.facets import checked_facet
from .checks import Context, Settings

if TYPE_CHECKING:
    from ..scene import Scene


def refitted(scene: "Scene", before: "Scene", given: Collection[str]) -> tuple[Settings, list[str]]:
    """Return the changes of settings that a scene's new rows need, and notices of them.

    The settings in `given`, which the user is setting too, are left alone.
    """
    table, scales, ranges = (
        scene.workspace.table,
        dict(scene.settings.scales),
        scene.settings.ranges,
    )
    changes: Settings = {}
    notices = []

    def change(name: str, value: Any, notice: str) -> None:
        if name not in given:
            changes[name] = value
            notices.append(notice)

    if scene.settings.linear_brushes:
        notice = "Slope brushes and boxes were cleared, as they were drawn on other rows' axes."
        change("linear_brushes", [], notice)
    if scene.settings.pinned and not table.has_every_row:
        change("pinned", [], "The pins were cleared, as they were in the sample of other rows.")
    if facet := scene.settings.get("facet"):
        try:
            checked_facet(facet, Context("facet", table, scene.settings))
        except InputError:
            change("facet", None, f"These rows have too many values of {facet!r} for strips.")
    for name, ends in ranges.items() if isinstance(ranges, dict) else ():
        kind = "robust" if scales.get(name) == "robust" else "linear"
        if "ranges" not in given and not _fits(table.columns[name], kind, ends):
            # No row is left on the open side, so that end stays where it was.
            was = before.scale(name)
            low, high = (from_raw(was.column, end) for end in (was.low, was.high))
            ends = (low if ends[0] is None else ends[0], high if ends[1] is None else ends[1])
            ranges = changes["ranges"] = {**ranges, name: ends}
    for name, kind in scene.settings.scales.items():
        ends = ranges.get(name) if isinstance(ranges, dict) else scene.domains.given(name)
        if kind == "log" and not _fits(table.columns[name], kind, ends):
            scales[name] = "symlog"
            notice = f"{name!r} is not above zero in all these rows, so its scale is now symlog."
            change("scales", scales, notice)
    return changes, notices


def _fits(column: Column, kind: str, ends: tuple[Any, Any] | None) -> bool:
    """Return whether a column can have this kind of scale with these ends."""
    try:
        Scale(column, kind, ends)
    except InputError:
        return False
    return True
