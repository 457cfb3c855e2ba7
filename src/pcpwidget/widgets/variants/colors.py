"""The paint of each column that a page holds, under each of its scales."""

from collections.abc import Callable

from ...color.palettes import THEMES
from ...errors import InputError
from ...view.derived.notices import color_notices
from ...view.scene import Scene
from ..wire import payloads as wire
from ..wire.payloads import Payload
from . import limits
from .scales import AxisScales


class Paints:
    """`refusal` gives a widget's own reason against a scene's colours, or ""."""

    def __init__(self, n_axes: int, refusal: Callable[[Scene], str]) -> None:
        self._n_axes, self._refusal = n_axes, refusal
        #: Most columns share one ramp.
        self.palettes: list[dict[str, list[str]]] = []

    def by_scale(self, column: AxisScales) -> list[Payload]:
        """A ramp is the same on every scale, but for its ticks, which are those of the axis."""
        first, *others = column.kinds.values()
        paint = self.payload(first.scene, column.name)
        is_ramp = "refusal" not in paint and paint["ticks"] is None
        if others and is_ramp and first.scale.column.few_values() is None:
            return [paint] * len(column.kinds)
        return [paint, *(self.payload(each.scene, column.name) for each in others)]

    def payload(self, rescaled: Scene, name: str | None) -> Payload:
        """The page finds each row's entry from its code, as the legend does."""
        try:
            scene = rescaled.revised({"color": name})
            if refusal := self._refusal(scene):
                return {"refusal": refusal}
            paint = wire.paint_payload(scene, scene.paint())
        except InputError as error:
            return {"refusal": str(error)}
        palette = {theme: paint[theme] for theme in THEMES}
        if palette not in self.palettes:
            self.palettes.append(palette)
        is_aligned = name in scene.domains.aligned
        payload = {
            "palette": self.palettes.index(palette),
            "swatches": paint["swatches"],
            "ticks": paint["ticks"] if is_aligned or not paint["ticks"] else None,
            "notices": color_notices(scene),
        }
        if not is_aligned:
            return payload
        # The ramp of an aligned axis spans its own values, and so does not follow its codes.
        refusal = limits.why_fixed("color", scene, self._n_axes)
        return {"refusal": refusal} if refusal else payload | {"index": paint["index"]}
