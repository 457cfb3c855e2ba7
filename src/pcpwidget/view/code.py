"""Python source that rebuilds a view. js/src/persistence/code.ts writes the same in the page."""

from collections.abc import Mapping
from typing import Any

from .scene import Scene
from .settings.checks import Settings
from .settings.row_colors import is_by_row

#: Colours given row by row are written as a literal only for tables up to this length.
MAX_LITERAL_ROWS = 2000


def as_python(
    kind: str, scene: Scene, defaults: Settings, arguments: Mapping[str, Any], calls: list[str]
) -> str:
    """Return code that calls `pcp.<kind>` on a table `df`, with the non-default settings.

    `arguments` are the other keywords, and `calls` are method calls to add afterwards.
    """
    lines = [f"{name}={value!r}," for name, value in arguments.items() if value is not None]
    for name, value in scene.settings.items():
        if is_by_row(value) and scene.whole_table.n_rows > MAX_LITERAL_ROWS:
            lines.append("color=color,  # your own values, one per row")
        elif value != defaults[name]:
            lines.append(f"{name}={_as_written(name, scene.as_json(name))!r},")
    body = "".join(f"    {line}\n" for line in ["df,", *lines])
    after = "".join(f"plot.{call}\n" for call in calls)
    return f"import pcpwidget as pcp\n\nplot = pcp.{kind}(\n{body})\n{after}plot\n"


def _as_written(name: str, value: Any) -> Any:
    """Return a setting's JSON value with its ranges as tuples, as people write them."""
    if name == "ranges" and isinstance(value, list):
        return tuple(value)
    if name == "ranges":
        return {key: tuple(ends) for key, ends in value.items()}
    if name == "brushes":
        return {
            key: [tuple(part) if isinstance(part, list) else part for part in brush]
            for key, brush in value.items()
        }
    return value
