"""What the site adds to pages that are written for GitHub and Jupyter: navigation and plots."""

import re
import shutil
from html import escape
from pathlib import Path
from typing import Any

import nbformat
from nbformat import NotebookNode, v4
from sphinx.application import Sphinx
from sphinx.util.logging import getLogger

from . import PLOT
from .running import PYTHON_BLOCK, WIDGET, run

#: In these, a block of Python that ends in a widget is followed by its plot.
_LIVE_PAGES = ("README", "docs/gallery", "docs/coming-from")
#: The live widget, and the script that stands in for it in nbconvert's exports.
_FOR_JUPYTER = (WIDGET, "application/javascript")
_COURSE = "notebooks/README"
_COURSE_NAVIGATION = "```{toctree}\n:glob:\n:hidden:\n\n*\n```\n"
_NOTEBOOK_NOTE = """```{{container}} site-note
You can drag and brush these plots, but no Python runs behind them. To run the cells,
{{download}}`download the notebook <{name}>`.
```"""
_PART_NOTE = '<p class="site-note">The controls beside this plot need a running notebook.</p>'
_APART = """<figure class="site-apart">
<a href="{file}"><img src="data:image/png;base64,{picture}" alt="{name}"></a>
<figcaption>This one is a picture. <a href="{file}">Open the live plot</a> ({size} MB).</figcaption>
</figure>"""


def setup(app: Sphinx) -> dict[str, Any]:
    app.connect("source-read", _complete)
    app.connect("build-finished", _write_index)
    return {}


def _complete(app: Sphinx, page: str, source: list[str]) -> None:
    path, text = Path(app.env.doc2path(page)), source[0]
    if path.suffix == ".ipynb":
        text = _executed(app, page, text)
    elif page in _LIVE_PAGES:
        text = _with_plots(app, page, text)
    if path.suffix == ".md":
        text = _with_folders_as_pages(text, path.parent)
    if page == app.config.root_doc:
        text += "\n" + (Path(app.confdir) / "navigation.md").read_text(encoding="utf-8")
    elif page == _COURSE:
        text += "\n" + _COURSE_NAVIGATION
    source[0] = text


def _run(page: str, cells: list[NotebookNode]) -> None:
    for fault in run(cells) if cells else []:
        getLogger(__name__).warning("%s", fault, location=page)


def _with_plots(app: Sphinx, page: str, text: str) -> str:
    cells = [v4.new_code_cell(code) for code in PYTHON_BLOCK.findall(text)]
    _run(page, cells)
    remaining = iter(cells)

    def with_plot(block: re.Match[str]) -> str:
        cell = next(remaining)
        plots = (_plot(app, page, cell, out) for out in cell.outputs if PLOT in out.get("data", {}))
        return block[0] + "".join(f"\n````{{raw}} html\n{plot}\n````\n" for plot in plots)

    return PYTHON_BLOCK.sub(with_plot, text)


def _executed(app: Sphinx, page: str, text: str) -> str:
    """The answers run too, after the last cell, but their outputs would give them away."""
    notebook = nbformat.reads(text, 4)
    answers = [code for cell in notebook.cells for code in PYTHON_BLOCK.findall(cell.source)]
    _run(page, [*notebook.cells, *map(v4.new_code_cell, answers)])
    for cell in notebook.cells:
        if "outputs" in cell:
            cell.outputs = _shown_outputs(app, page, cell)
    title, _, rest = notebook.cells[0].source.partition("\n")
    note = _NOTEBOOK_NOTE.format(name=f"{Path(page).name}.ipynb")
    notebook.cells[0].source = f"{title}\n\n{note}\n{rest}"
    return nbformat.writes(notebook)


def _shown_outputs(app: Sphinx, page: str, cell: NotebookNode) -> list[NotebookNode]:
    shown = []
    for output in cell.outputs:
        data = output.get("data", {})
        if PLOT in data:
            html = _plot(app, page, cell, output)
            shown.append(v4.new_output("display_data", {"text/html": html}))
        # What goes to stderr without being a fault is the progress of a long search.
        elif data.keys().isdisjoint(_FOR_JUPYTER) and output.get("name") != "stderr":
            shown.append(output)
    return shown


def _plot(app: Sphinx, page: str, cell: NotebookNode, output: NotebookNode) -> str:
    plot = output.data[PLOT]
    if "frame" in plot:
        html = plot["frame"]
    else:
        file = Path(app.outdir) / f"{page}-plot-{cell.execution_count}.html"
        file.parent.mkdir(parents=True, exist_ok=True)
        size = round(file.write_bytes(plot["page"].encode()) / 1e6)
        name = escape(plot["name"])
        html = _APART.format(file=file.name, picture=plot["picture"], name=name, size=size)
    return f'<div class="site-plot">{html}</div>' + (_PART_NOTE if plot["is_part"] else "")


def _with_folders_as_pages(text: str, folder: Path) -> str:
    """GitHub shows a folder's README."""

    def link(found: re.Match[str]) -> str:
        has_readme = (folder / found[1] / "README.md").is_file()
        return f"]({found[1].rstrip('/')}/README.md)" if has_readme else found[0]

    return re.sub(r"\]\(([\w./-]+)\)", link, text)


def _write_index(app: Sphinx, error: Exception | None) -> None:
    if error is None:
        folder = Path(app.outdir)
        shutil.copyfile(folder / f"{app.config.root_doc}.html", folder / "index.html")
