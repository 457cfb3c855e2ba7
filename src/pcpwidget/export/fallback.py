"""The picture that JupyterLab shows in place of a widget whose kernel has ended."""

import re

_ROW = ".jp-OutputArea-child"
#: JupyterLab gives this class to an output that says "model not found". With ipywidgets 7 it
#: gives it to a live one too, which is told apart by the plot within it.
_LOST = ".jp-OutputArea-output.jupyter-widgets"
#: The picture's own row, and not that of an `Output` widget around it.
_OWN_ROW = f"{_ROW}:has(> * > .pcp-fallback)"
_BEFORE_LOST = f":has(+ {_ROW} > {_LOST}):not(:has(+ {_ROW} .pcpwidget))"
_SHOWN = f"{_OWN_ROW}{_BEFORE_LOST} .pcp-fallback"
_CAPTION = "A saved picture. Run the cell again for the interactive plot."
_STYLE = (
    f"{_OWN_ROW}:not({_BEFORE_LOST}),"
    f"{_OWN_ROW}{_BEFORE_LOST} + {_ROW} {{display: none}}"
    f"{_SHOWN} > div {{content: var(--pcp-picture); max-width: 100%}}"
    f'{_SHOWN}::after {{content: "{_CAPTION}"; color: var(--jp-content-font-color2)}}'
)


def fallback_html(picture: str) -> str:
    """Turn the `<img>` of a preview into HTML that shows only just before a lost widget.

    The picture and its caption are styles, so that GitHub and other readers that drop styles
    show nothing here. Those show the `<img>` in the widget's own output.
    """
    label, source = re.findall(r' (?:alt|src)="([^"]*)"', picture)
    return (
        f'<style>{_STYLE}</style><div class="pcp-fallback">'
        f'<div role="img" aria-label="{label}" style="--pcp-picture: url({source})"></div></div>'
    )
