"""What a cell displays for a widget, and what kind of program runs the cell."""

import os
import sys
from typing import Any, Literal, get_args

from ..errors import unknown
from ..export.files import require_matplotlib

Mode = Literal["widget", "html", "png"]
_MODES: tuple[Mode, ...] = get_args(Mode)
_VARIABLE = "PCPWIDGET_OUTPUT"
_chosen: Mode | None = None


def set_output(mode: Mode) -> None:
    """Choose what cells display from now on. It takes the place of `PCPWIDGET_OUTPUT`.

    "widget" is the live widget. "html" is its saved page, which needs no kernel and no network,
    and tells Python nothing. "png" is its figure, which needs matplotlib.
    """
    global _chosen
    _chosen = _checked(mode, "set_output")


def output_mode() -> Mode:
    return _chosen or _checked(os.environ.get(_VARIABLE) or "widget", _VARIABLE)


def _checked(mode: Any, where: str) -> Mode:
    if not isinstance(mode, str) or mode not in _MODES:
        raise unknown("output", mode, _MODES, where)
    if mode == "png":
        require_matplotlib(f"the output 'png' in {where}")
    return _MODES[_MODES.index(mode)]


def running_marimo() -> Any:
    """The module, within one of its notebooks."""
    marimo = sys.modules.get("marimo")
    return marimo if marimo and marimo.running_in_notebook() else None


def notebook_shell() -> Any:
    """IPython, unless it runs in a terminal, or in Spyder's console, which shows no HTML."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    return shell if hasattr(shell, "kernel") and type(shell).__name__ != "SpyderShell" else None
