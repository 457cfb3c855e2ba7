"""View states: a scene's settings as versioned JSON.

A state written by any release must open in every later one. To change the format, raise
`VERSION`, give each new setting its `in_older_states`, and freeze a new sample beside the old ones.
"""

import json
from collections.abc import Collection, Mapping
from typing import Any, NamedTuple

from ..errors import InputError
from .older_states import format_1_header, needs_format_1, older_defaults
from .scene import Scene
from .settings import checks
from .settings.rules import Rules

FORMAT, VERSION = "pcpwidget-view", 3


class StoredState(NamedTuple):
    """The contents of a view state, not yet checked against a table."""

    settings: dict[str, Any]
    #: Whether it refers to the table as format 1 parsed it, where "39.1 mm" is a category.
    uses_format_1: bool


def state_header(kind: str, scene: Scene) -> dict[str, Any]:
    """Return a view state without its settings."""
    header = {"format": FORMAT, "version": VERSION, "widget": kind}
    return {**format_1_header(scene.workspace), **header}


def write_state(kind: str, scene: Scene, extra: Mapping[str, Any]) -> dict[str, Any]:
    """Return the view state of a `kind` of widget, with `extra` entries among its settings."""
    settings = {name: scene.as_json(name) for name in scene.settings}
    return {**state_header(kind, scene), "settings": settings | dict(extra)}


def read_state(state: Any, kind: str, rules: Rules, extra: Collection[str] = ()) -> StoredState:
    """Parse a view state or its JSON text. The settings are not yet checked against a table."""
    if isinstance(state, str | bytes):
        try:
            state = json.loads(state)
        except ValueError as error:
            raise _damaged(f"it is not JSON ({error})") from None
        except RecursionError:
            raise checks.too_deep("the view state") from None
    checks.nesting("the view state", state)
    if not isinstance(state, Mapping) or state.get("format") != FORMAT:
        raise _damaged(f'it lacks "format": "{FORMAT}"')
    version, settings = state.get("version"), state.get("settings")
    if type(version) is not int or version < 1:
        raise _damaged(f"its version is {version!r}")
    if version > VERSION:
        raise InputError(
            f"the view state has format version {version}, and this pcpwidget reads up to "
            f"version {VERSION}; upgrade pcpwidget"
        )
    if state.get("widget") != kind:
        raise InputError(
            f"the view state is that of a {state.get('widget')}, not a {kind}; "
            "restore it on that kind of widget"
        )
    if not isinstance(settings, Mapping):
        raise _damaged("it has no settings")
    names, settings = [*rules, *extra], {**older_defaults(rules), **settings}
    for name in names:
        # A page leaves out colours that were given row by row, and the widget keeps its own.
        if name not in settings and not (name == "color" and version >= 3):
            raise _damaged(f"it lacks the setting {name!r}")
    for name in settings:
        if name not in names:
            raise _damaged(f"it has an unknown setting {name!r}")
    return StoredState(dict(settings), needs_format_1(state))


def _damaged(cause: str) -> InputError:
    return InputError(f"the view state is damaged: {cause}; pass what view_state() returned")
