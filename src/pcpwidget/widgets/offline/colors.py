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
    """Builds paint payloads. `refusal` gives a widget's reason against a scene's colours, or ""."""

    def __init__(self, n_axes: int, refusal: Callable[[Scene], str]) -> None:
        self._n_axes, self._refusal = n_axes, refusal
        #: The distinct palettes, listed once because most columns share one ramp.
        self.palettes: list[dict[str, list[str]]] = []

    def by_scale(self, axis: AxisScales) -> list[Payload]:
        """Return a column's paint on each scale. One ramp serves all, with the axis's ticks."""
        first, *others = axis.scenes.values()
        paint = self.payload(first, axis.name)
        is_ramp = "refusal" not in paint and paint["ticks"] is None
        if others and is_ramp and first.scale(axis.name).column.few_values() is None:
            return [paint] * len(axis.scenes)
        return [paint, *(self.payload(scene, axis.name) for scene in others)]

    def payload(self, rescaled: Scene, name: str | None) -> Payload:
        """Return the paint for colouring by a column. The page colours each row by its code."""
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
