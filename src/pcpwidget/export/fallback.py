"""The picture that JupyterLab shows in place of a widget whose kernel has ended."""

import re

_ROW = ".jp-OutputArea-child"
#: JupyterLab gives an output this class only when it says "model not found".
_LOST = ".jp-OutputArea-output.jupyter-widgets"
_SHOWN = f"{_ROW}:has(+ {_ROW} > {_LOST}) .pcp-fallback"
_CAPTION = "A saved picture. Run the cell again for the interactive plot."
_STYLE = (
    f"{_ROW}:has(.pcp-fallback):not(:has(+ {_ROW} > {_LOST})),"
    f"{_ROW}:has(.pcp-fallback) + {_ROW}:has(> {_LOST}) {{display: none}}"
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
