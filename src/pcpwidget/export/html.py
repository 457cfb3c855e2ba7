"""The saved page: one HTML file with a widget, its data, and a stand-in for the notebook."""

import base64
import json
import re
import zlib
from html import escape
from typing import Any

from ..assets import static_text
from ..warning import warn_the_caller

#: Past this many cells a page keeps only axis positions, as exact values are five times as big.
MAX_EXACT_CELLS = 5_000_000
#: The same for a page in a notebook, which may hold many.
MAX_EXACT_CELLS_IN_NOTEBOOK = 500_000
#: A buffer is compressed if samples of it shrink to this share. Measurements seldom do.
_WORTH_COMPRESSING = 0.8
_SAMPLES, _SAMPLE_BYTES = 4, 4096
#: Content below this size is quick to compress, so it gets a higher compression level.
_SMALL_BYTES = 1_000_000

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>{title}</title>
<style>{css}</style>
</head>
<body>
<main></main>
<noscript>This plot needs JavaScript.</noscript>
<script type="application/octet-stream" id="plot">{packed}</script>
{before}
<script type="module" async>{host}</script>
{after}
<template id="end"></template>
</body>
</html>
"""
_LOOSE = '<template id="loose-{}">{}</template>'


def exact_values_fit(cells: int, in_cell: bool) -> bool:
    """Return whether a page can hold the exact values of this many cells, and warn if not."""
    limit = MAX_EXACT_CELLS_IN_NOTEBOOK if in_cell else MAX_EXACT_CELLS
    if cells > limit:
        warn_the_caller(
            f"The page holds {cells:,} cells, so its tooltips are approximate (marked ≈); "
            f"{'show' if in_cell else 'save'} at most {limit:,} for exact ones."
        )
    return cells <= limit


def offline_page(bundle: str, state: dict[str, Any]) -> str:
    """Return the HTML of a page that runs the front-end `bundle` on the trait values `state`.

    The user's table is packed as base64, so none of it can be read as markup. Buffers that do not
    compress are stored loose, each in its own element, and the page decodes each when it first
    needs it. Loose exact values come last, so that drawing starts while the browser still reads
    them.
    """
    packed: list[bytes] = []
    loose: list[bytes] = []

    def store_buffer(buffer: bytes) -> dict[str, int]:
        key, kept = ("$buffer", packed) if _shrinks(buffer) else ("$loose", loose)
        kept.append(buffer)
        return {key: len(kept) - 1}

    state_text = json.dumps(state, default=store_buffer)
    head = {"source": static_text(f"{bundle}.js"), "state": state_text}
    head_bytes = json.dumps({**head, "sizes": [len(buffer) for buffer in packed]}).encode()
    content = b"".join([len(head_bytes).to_bytes(4, "little"), head_bytes, *packed])
    exact = _exact_buffers(state)
    before: list[str] = []
    after: list[str] = []
    for index, buffer in enumerate(loose):
        (after if id(buffer) in exact else before).append(_LOOSE.format(index, _base64(buffer)))
    return _PAGE.format(
        title=escape(plain_title(state.get("title") or "")),
        css=static_text("style.css"),
        packed=_base64(zlib.compress(content, 6 if len(content) < _SMALL_BYTES else 1)),
        before="".join(before),
        after="".join(after),
        host=static_text("page.js"),
    )


def plain_title(text: str) -> str:
    """Return a title as one line of encodable text, or a default if it is blank."""
    # A lone surrogate cannot be encoded.
    words = re.sub(r"[\x00-\x1f\ud800-\udfff]", " ", text).split()
    return " ".join(words) or "Parallel coordinates"


def _exact_buffers(state: dict[str, Any]) -> set[int]:
    """Return the `id` of each buffer that holds a column's exact values."""
    columns = (state[trait] for trait in state["_column_slots"])
    return {id(part) for column in columns for part in column.get("exact", {}).values()}


def _shrinks(buffer: bytes) -> bool:
    """Return whether a buffer is worth compressing, judged by a few samples of it."""
    if len(buffer) <= _SAMPLES * _SAMPLE_BYTES:
        return True
    starts = (part * len(buffer) // _SAMPLES for part in range(_SAMPLES))
    sample = b"".join(buffer[start : start + _SAMPLE_BYTES] for start in starts)
    return len(zlib.compress(sample, 1)) < _WORTH_COMPRESSING * len(sample)


def _base64(content: bytes) -> str:
    return base64.b64encode(content).decode("ascii")
