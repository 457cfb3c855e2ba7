"""Running a page's code in a kernel of its own."""

import re
from pathlib import Path
from tempfile import TemporaryDirectory

from nbclient import NotebookClient
from nbformat import NotebookNode, v4

from . import PLOT

WIDGET = "application/vnd.jupyter.widget-view+json"
PYTHON_BLOCK = re.compile(r"^```python\n(.*?)^```\n?", re.S | re.M)

_FIRST_CELL = f"""
__import__("sys").path.append({str(Path(__file__).parents[1])!r})
get_ipython().extension_manager.load_extension("sitekit.in_kernel")
"""


def run(cells: list[NotebookNode]) -> list[str]:
    """Fill in the cells' outputs, and return their faults: errors, warnings and lost plots."""
    notebook = v4.new_notebook()
    notebook.cells = [v4.new_code_cell(_FIRST_CELL), *cells]
    with TemporaryDirectory() as folder:
        NotebookClient(
            notebook,
            kernel_name="python3",
            resources={"metadata": {"path": folder}},
            allow_errors=True,
            store_widget_state=False,
        ).execute()
    counted = [cell for cell in cells if cell.get("execution_count")]
    for count, cell in enumerate(counted, 1):
        cell.execution_count = count
    return [f"{fault}\nin the code\n{c.source}" for c in notebook.cells for fault in _faults(c)]


def _faults(cell: NotebookNode) -> list[str]:
    outputs = cell.get("outputs", [])
    faults = [f"{out.ename}: {out.evalue}" for out in outputs if out.output_type == "error"]
    faults += [out.text for out in outputs if "Warning" in out.get("text", "")]
    shown = [out.get("data", {}) for out in outputs]
    # DuckDB's progress bar is a widget too.
    has_widget = any(WIDGET in data and "Progress" not in data["text/plain"] for data in shown)
    if has_widget != any(PLOT in data for data in shown):
        faults.append("a plot must be its cell's last expression, and be displayed as a widget")
    return faults
