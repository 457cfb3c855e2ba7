"""The command that sets one range of a brush from the bounds typed in an axis's menu."""

from ...table.brushes import checked_brush
from ...table.days import parsed_day
from ...view.scene import Scene
from .editor import Editor


def type_brush(editor: Editor, name: str, ends: list[str | None], index: int = 0) -> None:
    """Replace the range at `index` in a column's brush, or add one if there is none.

    The other ranges stay, and so does a pick of the missing values. A date with no time of day
    stands for that whole day.
    """

    def step(scene: Scene) -> Scene:
        column, brush = scene.table.column(name), scene.settings.brushes.get(name, [])
        ranges = [part for part in brush if part is not None]
        ranges[index : index + 1] = checked_brush(column, [[parsed_day(column, e) for e in ends]])
        missing = [None] if None in brush else []
        return scene.revised({"brushes": {**scene.settings.brushes, name: ranges + missing}})

    editor.edit(step)
