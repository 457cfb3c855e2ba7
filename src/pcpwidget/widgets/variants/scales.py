"""Every scale that an axis can take, and the codes that it gives."""

import math
from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ...scales.scale import SCALES, Scale
from ...view.derived.notices import slot_notices
from ...view.scene import Scene
from ..wire import geometry as wire_geometry
from ..wire import payloads as wire
from ..wire.payloads import Payload
from . import limits


@dataclass
class Rescaled:
    """The saved scene with one axis's scale changed, or as it is."""

    scene: Scene
    scale: Scale
    #: Scales that place the rows alike share this number. It is 0 for those like the saved one.
    placing: int = 0


class AxisScales:
    def __init__(self, saved: Scene, name: str, is_rescaled: bool) -> None:
        """Unless it `is_rescaled`, it has only the saved scale."""
        self.name, self._saved = name, saved
        own = saved.scale(name)
        #: By kind, the saved one first.
        self.kinds = {own.kind: Rescaled(saved.fork(), own)}
        #: One scale for each placing.
        self.placings = [own]
        self._refusals: dict[str, str] = {}
        for kind in SCALES if is_rescaled and not own.column.is_category else ():
            if kind != own.kind and (refusal := self._add(kind)):
                self._refusals[kind] = refusal

    def _add(self, kind: str) -> str:
        saved, name = self._saved, self.name
        if saved.scale(name).column.is_per_row:
            return limits.OWN_VALUES
        try:
            scene = saved.fork().revised({"scales": {**saved["scales"], name: kind}})
        except InputError as error:
            return str(error)
        if scene.domains.given(name) != saved.domains.given(name):
            return limits.SHARED_RANGE
        scale, known = scene.scale(name), [_placing(each) for each in self.placings]
        if _placing(scale) not in known:
            self.placings.append(scale)
        self.kinds[kind] = Rescaled(scene, scale, [*known, _placing(scale)].index(_placing(scale)))
        return ""

    def restrict(self, placings: set[int], reason: str) -> None:
        """Refuse the scales that have neither the saved placing nor one of these."""
        for kind, each in list(self.kinds.items()):
            if each.placing and each.placing not in placings:
                del self.kinds[kind]
                self._refusals[kind] = reason

    @property
    def offered(self) -> int | None:
        """The placing of the scale that its chip offers."""
        offer = self.kinds.get(self._saved.better_scale(self.name) or "")
        return offer.placing if offer else None

    def payload(self, axes: set[str]) -> Payload:
        """The saved scale comes first, and the others say how they differ from it."""
        parts = [self._parts(each.scene, axes) for each in self.kinds.values()]
        scales = [
            {
                "kind": kind,
                "placing": each.placing,
                "notices": slot_notices(each.scene, [self.name], axes),
                **{part: _changes(own[part], parts[0][part]) for part in own},
            }
            for (kind, each), own in zip(self.kinds.items(), parts, strict=True)
        ]
        refusals = [list(entry) for entry in self._refusals.items()]
        return {"name": self.name, "scales": scales, "refusals": refusals, "steps": self._steps()}

    def _parts(self, scene: Scene, axes: set[str]) -> dict[str, Payload]:
        if len(self.kinds) == 1:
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

    def _steps(self) -> list[bytes]:
        """The codes of each further placing, as their steps up the rows in order of value.

        Those are small and compress well, the more so with all low bytes before all high ones.
        """
        used = {each.placing for each in self.kinds.values()}
        if used == {0}:
            return []
        exact = wire.column_payload(self._saved.fork(), self.name, False, True)["exact"]
        if "floats" in exact:
            values = np.frombuffer(exact["floats"], "<f4" if exact["single"] else "<f8")
        else:
            values = np.frombuffer(exact["index"], "<u4")
        rows, start = np.argsort(values, kind="stable"), np.uint16(0)

        def packed(scale: Scale) -> bytes:
            steps = np.diff(scale.codes[rows], prepend=start).astype("<u2")
            return steps.view(np.uint8).reshape(-1, 2).T.tobytes()

        return [packed(each) if i in used else b"" for i, each in enumerate(self.placings) if i]


def _placing(scale: Scale) -> tuple[object, ...]:
    return "linear" if scale.is_linear else scale.kind, scale.low, scale.high


def _changes(new: Payload, old: Payload) -> Payload:
    return {field: value for field, value in new.items() if value != old.get(field)}


def _short_ticks(ticks: list[Payload]) -> list[Payload]:
    return [{**tick, "position": round(tick["position"], 7)} for tick in ticks]


def _short_stops(stops: list[float]) -> list[float]:
    """Without the digits that no label shows, which would be most of a small page's extra size."""
    short = list(stops)
    for i in range(1, len(stops) - 1):
        step = min(stops[i] - stops[i - 1], stops[i + 1] - stops[i])
        if 0 < step < math.inf:
            short[i] = round(stops[i], 2 - math.floor(math.log10(step)))
    return short
