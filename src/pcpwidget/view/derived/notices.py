"""The notices that tell the user what a scene assumed or omitted."""

from collections.abc import Collection, Iterable, Iterator

from ..scene import Scene
from ..selection.front import front_notices
from ..settings.row_colors import RowColors
from .subset_colors import column_classes


def scene_notices(scene: Scene, axes: Collection[str], in_tooltip: Collection[str]) -> list[str]:
    """Return all of a scene's notices, given the columns on axes and those in the tooltip."""
    table = scene.workspace.table
    notices = [*table.notices, *scene.workspace.whole.notices, *scene.adjustments]
    for name, column in table.columns.items():
        if column.why_no_axis and name not in {*axes, *scene.workspace.hover, *table.row_names}:
            fix = "name it in columns= to give it one"
            if not table.has_every_row:
                fix = f"cast it in {table.engine} to numbers, times or fewer classes to give it one"
            place = "is in the tooltip and " if name in in_tooltip else ""
            notices.append(f"{name!r} {column.why_no_axis}, so it {place}has no axis; {fix}.")
    notices += [*slot_notices(scene, scene.domains.rescaled, axes), *_unaligned_notices(scene)]
    notices += front_notices(scene.filter, scene.table.n_rows < scene.rows.n_rows)
    if hidden := len(scene.settings.pinned) - len(scene.pinned):
        pins = "1 pinned row is" if hidden == 1 else f"{hidden} pinned rows are"
        notices.append(f"{pins} among the rows left out, and will return with them.")
    return notices + color_notices(scene)


def color_notices(scene: Scene) -> list[str]:
    notices = (
        list(scene.settings.color.notices) if isinstance(scene.settings.color, RowColors) else []
    )
    if isinstance(scene.settings.colormap, dict):
        labels = {swatch.label for swatch in scene.paint().swatches}
        if scene.workspace.narrowing and scene.color_column is not None:
            labels.update(column_classes(scene.whole_table.columns[scene.color_column.name]))
        if unused := [repr(label) for label in scene.settings.colormap if label not in labels]:
            notices.append(f"No class is called {', '.join(unused)}, as colormap has it.")
    return notices


def slot_notices(scene: Scene, names: Iterable[str], axes: Collection[str]) -> list[str]:
    """Return a notice for each of the columns `names` that has rows outside its axis's range."""
    domains, named = (
        scene.domains,
        scene.settings.ranges if isinstance(scene.settings.ranges, dict) else (),
    )
    notices = []
    for name in names:
        is_given = domains.given(name) is not None
        if name in named or (name in axes and (is_given or domains.kind(name) == "robust")):
            slots = scene.slots(name)
            if outside := slots["under"] + slots["over"]:
                rows = "1 row lies" if outside == 1 else f"{outside:,} rows lie"
                rows = f"About {rows}" if scene.table.n_rows < scene.rows.n_rows else rows
                limits = "range" if is_given else "robust range"
                notices.append(f"{rows} outside the {limits} of {name!r}, in a slot past its end.")
    return notices


def _unaligned_notices(scene: Scene) -> Iterator[str]:
    """Yield notices of the axes that do not share the others' range, which could be misread."""
    domains, is_for_all = scene.domains, isinstance(scene.settings.ranges, tuple)
    if not is_for_all and scene.settings.align == "range":
        return
    names = [column.name for column in domains.number_axes]
    if is_for_all and (unaligned := [repr(name) for name in names if not domains.given(name)]):
        ends = scene.settings.ranges
        yield f"ranges={ends} does not fit the values or the scale of {', '.join(unaligned)}."
    if scene.settings.align == "range":
        return
    linear = [name for name in names if domains.kind(name) == "linear"]
    unaligned = [
        repr(name)
        for name in names
        if (linear and name not in linear)
        or (name not in domains.aligned and (name in scene.settings.scales or domains.given(name)))
    ]
    if unaligned:
        yield f"Not aligned with the others, as a scale or a range is set: {', '.join(unaligned)}."
