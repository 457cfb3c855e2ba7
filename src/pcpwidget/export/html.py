"""One page that holds a widget, its data, and a stand-in for the notebook."""

import base64
import json
import warnings
import zlib
from typing import Any

from ..assets import static_text

#: Past this many cells a page keeps positions only, as exact values take five times the room.
MAX_EXACT_CELLS = 5_000_000

_PAGE = """<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="color-scheme" content="light dark">
<title>Parallel coordinates</title>
<style>{css}</style>
</head>
<body>
<main></main>
<noscript>This plot needs JavaScript.</noscript>
<script type="application/octet-stream" id="plot">{packed}</script>
<script type="module">{host}</script>
</body>
</html>
"""


def exact_values_fit(cells: int) -> bool:
    if cells > MAX_EXACT_CELLS:
        warnings.warn(
            f"The page holds {cells:,} cells, so its tooltips are approximate (marked ≈); "
            f"save at most {MAX_EXACT_CELLS:,} for exact ones.",
            stacklevel=5,
        )
    return cells <= MAX_EXACT_CELLS


def offline_page(bundle: str, state: dict[str, Any]) -> str:
    """Everything of the user's is packed as base64, so none of it can be read as markup."""
    buffers: list[bytes] = []

    def set_aside(buffer: bytes) -> dict[str, int]:
        buffers.append(buffer)
        return {"$buffer": len(buffers) - 1}

    state_text = json.dumps(state, default=set_aside)
    head = {"source": static_text(f"{bundle}.js"), "state": state_text}
    head_bytes = json.dumps({**head, "sizes": [len(buffer) for buffer in buffers]}).encode()
    content = b"".join([len(head_bytes).to_bytes(4, "little"), head_bytes, *buffers])
    return _PAGE.format(
        css=static_text("style.css"),
        packed=base64.b64encode(zlib.compress(content, 3)).decode(),
        host=static_text("page.js"),
    )
