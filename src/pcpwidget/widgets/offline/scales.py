"""Every scale that an axis can take, and the codes that it gives."""

import math
from functools import cached_property

import numpy as np

from ...arrays import Array
from ...errors import InputError
from ...scales.scale import SCALES
from ...view.derived.notices import slot_notices
from ...view.scene import Scene
from ..wire import geometry as wire_geometry
from ..wire import payloads as wire
from ..wire.payloads import Payload
from . import limits


class AxisScales:
    """The scales of one axis: the saved one and, if `can_rescale`, every other that it can take."""

    def __init__(self, saved: Scene, name: str, can_rescale: bool) -> None:
        self.name, self._saved = name, saved
        own = saved.scale(name)
        #: The scene under each kind of scale, the saved one first.
        self.scenes = {own.kind: saved.fork()}
        self._refusals: dict[str, str] = {}
        for kind in SCALES if can_rescale and not own.column.is_category else ():
            if kind != own.kind and (refusal := self._add(kind)):
                self._refusals[kind] = refusal

    def _add(self, kind: str) -> str:
        """Add the scene for a kind of scale and return "", or return why the axis refuses it."""
        saved, name = self._saved, self.name
        if saved.scale(name).column.is_per_row:
            return limits.OWN_VALUES
        try:
            scene = saved.fork().revised({"scales": {**saved.settings.scales, name: kind}})
        except InputError as error:
            return str(error)
        if scene.domains.given(name) != saved.domains.given(name):
            return limits.SHARED_RANGE
        self.scenes[kind] = scene
        return ""

    def payload(self, axes: set[str]) -> Payload:
        """Return the axis's scales: the saved one first, and then how each other one differs."""
        parts = [self._parts(scene, axes) for scene in self.scenes.values()]
        scales = [
            {
                "kind": kind,
                "steps": self._steps(scene),
                "notices": slot_notices(scene, [self.name], axes),
                **{part: _changes(own[part], parts[0][part]) for part in own},
            }
            for (kind, scene), own in zip(self.scenes.items(), parts, strict=True)
        ]
        refusals = [list(entry) for entry in self._refusals.items()]
        return {"name": self.name, "scales": scales, "refusals": refusals}

    def _parts(self, scene: Scene, axes: set[str]) -> dict[str, Payload]:
        if len(self.scenes) == 1:
            return {}
        axis: Payload = {
            "offer": None,
            **wire.column_payload(scene, self.name, True, False)["axis"],
        }
        del axis["codes"]
        axis |= {"stops": _short_stops(axis["stops"]), "ticks": _short_ticks(axis["ticks"])}
        if "sections" not in scene.settings or self.name not in axes:
            return {"axis": axis}
        return {"axis": axis, "sections": wire_geometry.sections_payload(scene, {self.name})[0]}

    def _steps(self, scene: Scene) -> bytes | None:
        """Return a scene's codes as differences between rows sorted by value; None if as saved.

        Differences are small and compress well, the more so with all low bytes before all high.
        """
        codes = scene.scale(self.name).codes
        if np.array_equal(codes, self._saved.scale(self.name).codes):
            return None
        steps = np.diff(codes[self._rows_by_value], prepend=np.uint16(0)).astype("<u2")
        return steps.view(np.uint8).reshape(-1, 2).T.tobytes()

    @cached_property
    def _rows_by_value(self) -> Array:
        """The rows sorted by the exact values that the page holds, so that it can do the same."""
        exact = wire.column_payload(self._saved.fork(), self.name, False, True)["exact"]
        if "floats" in exact:
            values = np.frombuffer(exact["floats"], "<f4" if exact["single"] else "<f8")
        else:
            values = np.frombuffer(exact["index"], "<u4")
        return np.argsort(values, kind="stable")


def _changes(new: Payload, old: Payload) -> Payload:
    return {field: value for field, value in new.items() if value != old.get(field)}


def _short_ticks(ticks: list[Payload]) -> list[Payload]:
    return [{**tick, "position": round(tick["position"], 7)} for tick in ticks]


def _short_stops(stops: list[float]) -> list[float]:
    """Round stops to the digits that labels show; the rest would be most of a small page."""
    short = list(stops)
    for i in range(1, len(stops) - 1):
        step = min(stops[i] - stops[i - 1], stops[i + 1] - stops[i])
        if 0 < step < math.inf:
            short[i] = round(stops[i], 2 - math.floor(math.log10(step)))
    return short
