"""What a reader can choose in a saved page, and the scenes that those choices make."""

from collections.abc import Callable, Collection, Iterator, Mapping
from itertools import combinations

from ...view.derived.notices import color_notices
from ...view.derived.search import weighs_selection
from ...view.scene import Scene
from ...view.settings.row_colors import RowColors
from ..wire.payloads import Payload
from ..wire.scene_traits import columns_on_axes
from . import limits
from .colors import Paints
from .scales import AxisScales

#: The placing of each column whose rows do not lie as saved.
Placings = Mapping[str, int]
#: Of more chips than this, only each alone and all together are prepared for.
_MOST_COMBINED = 3


class Choices:
    """Only among the columns that the page holds anyway. The widget's caches are left alone."""

    def __init__(self, saved: Scene, axes: set[str], has_scales: bool = True) -> None:
        self.saved, self.axes = saved, axes
        self._scene, color = saved.fork(), saved.color_column
        self.color = self.color_of(saved)
        self.fixed = {"color": limits.why_fixed("color", saved, len(axes), takes_rows=False)}
        if (
            color
            and color.is_per_row
            and color.name in saved["brushes"]
            and weighs_selection(saved)
        ):
            self.fixed["color"] = limits.BRUSHED_COLORS
        if has_scales:
            aligned = "" if saved["align"] == "range" else limits.ALIGNED
            self.fixed["scales"] = limits.why_fixed("scales", saved, len(axes)) or aligned
        if "measure" in saved.settings:
            self.fixed["measure"] = limits.why_fixed("measure", saved, len(axes))
        is_rescaled = has_scales and not self.fixed["scales"]
        held = saved.in_table_order(columns_on_axes(saved, axes))
        self.columns = {
            name: AxisScales(self._scene, name, is_rescaled)
            for name in (held if is_rescaled or not self.fixed["color"] else ())
        }

    @staticmethod
    def color_of(scene: Scene) -> str | bool | None:
        """As the menu knows it. False is for colours that it cannot name."""
        color, column = scene["color"], scene.color_column
        return (column.name if column else False) if isinstance(color, RowColors) else color

    @property
    def other_colors(self) -> list[str | None]:
        """Those with classes first, as they are the likeliest to be chosen."""
        if self.fixed["color"]:
            return []
        columns = [each.placings[0].column for each in self.columns.values()]
        columns.sort(key=lambda column: not column.is_category)
        names: list[str | None] = [column.name for column in columns if not column.is_per_row]
        names.insert(sum(column.is_category for column in columns), None)
        return [name for name in names if name != self.color]

    def scene(self, placings: Placings | None = None, **changes: object) -> Scene:
        kinds = {n: self.columns[n].placings[each].kind for n, each in (placings or {}).items()}
        return self._scene.fork().revised({"scales": self.saved["scales"] | kinds, **changes})

    def pattern(self, placings: Placings, names: Collection[str]) -> str:
        """A digit for each of `names`, and a dot for each column whose scale is of no account."""
        return "".join(str(placings.get(n, 0)) if n in names else "." for n in self.columns)

    def offered(self, names: Collection[str]) -> dict[str, int]:
        offers = ((name, each.offered) for name, each in self.columns.items() if name in names)
        return {name: placing for name, placing in offers if placing}

    def likely_placings(self, names: Collection[str]) -> Iterator[Placings]:
        """The likeliest first: those that the chips lead to, and then any one axis changed."""
        offers = self.offered(names)
        few = len(offers) <= _MOST_COMBINED
        for count in range(1, len(offers) + 1) if few else (1, len(offers)):
            yield from map(dict, combinations(offers.items(), count))
        for name, column in self.columns.items():
            others = range(1, len(column.placings)) if name in names else ()
            yield from ({name: each} for each in others if each != offers.get(name))

    def payload(self, color_refusal: Callable[[Scene], str] = lambda scene: "") -> Payload:
        paints, colors = Paints(len(self.axes), color_refusal), self.other_colors
        columns = []
        for name, column in self.columns.items():
            columns.append(column.payload(self.axes))
            if name in colors or (name == self.color and len(column.kinds) > 1):
                for scale, paint in zip(
                    columns[-1]["scales"], paints.by_scale(column), strict=True
                ):
                    scale["paint"] = paint
        return {
            "color": self.color,
            "isOwnColor": isinstance(self.saved["color"], RowColors),
            "colorNotices": color_notices(self._scene),
            "plain": paints.payload(self.scene(), None) if None in colors else None,
            "palettes": paints.palettes,
            "columns": columns,
            "fixed": self.fixed,
            "lacking": limits.LACKING,
        }
