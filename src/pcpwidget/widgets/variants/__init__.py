"""What a saved page swaps in for another colour column, scale or measure, worked out on saving.

Its other half is js/src/offline.
"""

from collections.abc import Callable

from ...progress import Monitor
from ...view.derived.guide import have_same_guide
from ...view.scene import Scene
from ..wire.payloads import Payload
from . import limits
from .boards import boards_payload
from .choices import Choices
from .floors import floors_payload
from .orders import orders_payload, saved_orders
from .sights import sights_payload
from .weighings import Weighings

#: Works out one of a widget's own traits.
Derive = Callable[[Scene, Monitor | None], Payload]


def plot_traits(scene: Scene, axes: set[str]) -> Payload:
    orders, choices = saved_orders(scene), Choices(scene, axes)
    weighings = Weighings(choices, set(scene["order"]))
    variants = choices.payload() | weighings.payload() | orders_payload(choices, weighings, orders)
    variants["sights"] = sights_payload(choices, weighings)
    return {"_saved_orders": orders, "_variants": variants}


def comparison_traits(scene: Scene, axes: set[str], board_of: Derive) -> Payload:
    board, choices = board_of(scene, None), Choices(scene, axes)
    weighings = Weighings(choices, axes)
    boards = boards_payload(choices, weighings, lambda each: board_of(each, Monitor()))
    return {"_board": board, "_variants": choices.payload() | weighings.payload() | boards}


def plot3d_traits(scene: Scene, axes: set[str], floor_of: Derive) -> Payload:
    choices = Choices(scene, axes)
    floors = floors_payload(choices, lambda each: floor_of(each, Monitor()))
    return {"_variants": choices.payload() | floors}


def tour_traits(scene: Scene, axes: set[str]) -> Payload:
    """A tour has no control for scales."""

    def refusal(other: Scene) -> str:
        return "" if have_same_guide(scene, other) else limits.GUIDED

    return {"_variants": Choices(scene, axes, has_scales=False).payload(refusal)}
