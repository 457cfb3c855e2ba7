"""The wire format of category boxes. Its other half is js/src/model/boxes.ts."""

from typing import Any

from ...view.derived.boxes import boxes_of
from ...view.scene import Scene


def boxes_payload(scene: Scene, name: str) -> dict[str, Any] | None:
    """Return the category boxes of an axis, or None if it cannot have any.

    They are sent under either `category_style`, so that switching it resends no column, and works
    in a saved page.
    """
    boxes = boxes_of(scene, name)
    if boxes is None:
        return None
    return {"counts": boxes.counts.tolist(), "places": boxes.places.tolist(), "total": boxes.total}
