"""What a scene assumed or left off, for the table's owner."""

from collections.abc import Collection

from .row_colors import RowColors
from .scene import Scene


def scene_notices(scene: Scene, shown: Collection[str], in_tooltip: Collection[str]) -> list[str]:
    table, color = scene.workspace.table, scene["color"]
    notices = [*table.notices, *scene.workspace.notices]
    for name, column in table.columns.items():
        if column.why_no_axis and name not in {*shown, *scene.workspace.hover, *table.row_names}:
            place = "is in the tooltip and " if name in in_tooltip else ""
            notices.append(
                f"{name!r} {column.why_no_axis}, so it {place}has no axis; "
                "name it in columns= to give it one."
            )
    for name in scene["ranges"]:
        slots = scene.slots(name)
        if outside := slots["under"] + slots["over"]:
            rows = "1 row lies" if outside == 1 else f"{outside:,} rows lie"
            notices.append(f"{rows} outside the range of {name!r}, in a slot past its end.")
    if isinstance(color, RowColors):
        notices += color.notices
    if isinstance(scene["colormap"], dict):
        labels = {swatch.label for swatch in scene.paint().swatches}
        if unused := [repr(label) for label in scene["colormap"] if label not in labels]:
            notices.append(f"No class is called {', '.join(unused)}, as colormap has it.")
    return notices
