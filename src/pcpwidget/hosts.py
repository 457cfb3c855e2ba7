"""Detecting the program that runs the current cell: Jupyter, marimo or a plain console."""

import sys
from typing import Any


def running_marimo() -> Any:
    """Return the marimo module within a marimo notebook, and None elsewhere."""
    marimo = sys.modules.get("marimo")
    return marimo if marimo and marimo.running_in_notebook() else None


def notebook_shell() -> Any:
    """Return IPython's shell, unless it is a terminal or Spyder's console, which show no HTML."""
    ipython = sys.modules.get("IPython")
    shell = ipython.get_ipython() if ipython else None
    return shell if hasattr(shell, "kernel") and type(shell).__name__ != "SpyderShell" else None


def current_request(part: str) -> dict[str, Any]:
    """Return one part of the Jupyter message that the kernel is handling, or an empty dict."""
    message = getattr(notebook_shell(), "parent_header", None) or {}
    return message.get(part) or {}


def is_unattended() -> bool:
    """Return whether the cell runs with nobody at the keyboard, as under `nbconvert --execute`."""
    return current_request("content").get("allow_stdin") is False


def is_jupyterlab_cell() -> bool:
    """Return whether JupyterLab or Notebook 7 runs the cell. Only they send `deletedCells`."""
    return "deletedCells" in current_request("metadata")
