"""Reading the view state in a saved page's URL. js/src/persistence/link.ts writes it."""

import base64
import json
import zlib
from typing import Any, TypeGuard

from ..errors import InputError

MARKER = "#view="
#: A limit on the decompressed size, as a short link could inflate to gigabytes.
_MAX_BYTES = 50_000_000


def is_link(text: object) -> TypeGuard[str]:
    return isinstance(text, str) and MARKER in text and not text.lstrip().startswith("{")


def read_link(link: str) -> tuple[Any, int]:
    """Return the view state that a link holds, as yet unchecked, and its table's length."""
    packed = link.rpartition(MARKER)[2].strip()
    try:
        deflated = base64.urlsafe_b64decode(packed + "==")
        content = json.loads(zlib.decompressobj().decompress(deflated, _MAX_BYTES))
        return content["state"], int(content["rows"])
    except (ValueError, KeyError, TypeError, RecursionError, zlib.error):
        raise InputError(
            "the link is damaged or cut short; copy it again with Export ▸ Copy link"
        ) from None
