"""The wire format of category boxes. Its other half is js/src/model/boxes.ts."""

from typing import Any

from ..view.scene import Scene


def boxes_payload(scene: Scene, name: str) -> dict[str, Any] | None:
    """None where the axis has points."""
    return None
