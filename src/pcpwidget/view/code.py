"""Python source that rebuilds a view. js/src/persistence/code.ts writes the same in the page."""

from collections.abc import Mapping
from typing import Any

from .scene import Scene
from .settings.checks import Settings
from .settings.row_colors import is_by_row

MOST_ROWS_WRITTEN_OUT = 2000


def as_python(
    kind: str, scene: Scene, defaults: Settings, arguments: Mapping[str, Any], calls: list[str]
) -> str:
    """Only what differs from `defaults` is written. The code calls the table `df`."""
    lines = [f"{name}={value!r}," for name, value in arguments.items() if value is not None]
    for name, value in scene.settings.items():
        if is_by_row(value) and scene.whole_table.n_rows > MOST_ROWS_WRITTEN_OUT:
            lines.append("color=color,  # your own values, one per row")
        elif value != defaults[name]:
            lines.append(f"{name}={_as_written(name, scene.as_json(name))!r},")
    body = "".join(f"    {line}\n" for line in ["df,", *lines])
    after = "".join(f"plot.{call}\n" for call in calls)
    return f"import pcpwidget as pcp\n\nplot = pcp.{kind}(\n{body})\n{after}plot\n"


def _as_written(name: str, value: Any) -> Any:
    """With ranges as tuples, as people write them."""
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
