"""The output mode: whether cells display the live widget, its saved page or a PNG."""

import os
from typing import Any, Literal, get_args

from ...errors import unknown
from ...export.files import require_matplotlib

Mode = Literal["widget", "html", "png"]
_MODES: tuple[Mode, ...] = get_args(Mode)
_VARIABLE = "PCPWIDGET_OUTPUT"
_chosen: Mode | None = None


def set_output(mode: Mode) -> None:
    """Choose what cells display from now on.

    This overrides the environment variable `PCPWIDGET_OUTPUT`.

    Parameters
    ----------
    mode : {"widget", "html", "png"}
        `"widget"` is the live widget. `"html"` is its saved page, which needs no kernel and no
        network, and sends nothing back to Python. `"png"` is its figure, which needs matplotlib.

    Examples
    --------
    >>> import pcpwidget as pcp
    >>> pcp.set_output("html")
    >>> pcp.set_output("widget")
    """
    global _chosen
    _chosen = _checked(mode, "set_output")


def output_mode() -> Mode:
    """Return the mode from `set_output`, or else from the environment, or else "widget"."""
    return _chosen or _checked(os.environ.get(_VARIABLE) or "widget", _VARIABLE)


def _checked(mode: Any, where: str) -> Mode:
    if not isinstance(mode, str) or mode not in _MODES:
        raise unknown("output", mode, _MODES, where)
    if mode == "png":
        require_matplotlib(f"the output 'png' in {where}")
    return _MODES[_MODES.index(mode)]
