"""The colours, scales and measures that a saved page offers, precomputed on saving.

Up to a size, a reader can change all three. Whatever else Python computed is held only for the
saved colour and scales. The page's half of this package is js/src/offline.
"""

from ...view.derived.guide import have_same_guide
from ...view.scene import Scene
from ..wire.payloads import Payload
from . import limits
from .choices import choices_payload, fixed_settings
from .measures import measures_payload


def plot_traits(scene: Scene, axes: set[str]) -> Payload:
    """Return the extra traits of a saved parallel-coordinates plot."""
    fixed = fixed_settings(scene, len(axes))
    measures = measures_payload(
        scene, set(scene.settings.order), bool(fixed["measure"]), is_plot=True
    )
    return {"_variants": choices_payload(scene, axes, fixed) | {"measures": measures}}


def comparison_traits(scene: Scene, axes: set[str]) -> Payload:
    """Return the extra traits of a saved comparison."""
    fixed = fixed_settings(scene, len(axes))
    measures = measures_payload(scene, axes, bool(fixed["measure"]), is_plot=False)
    return {"_variants": choices_payload(scene, axes, fixed) | {"measures": measures}}


def plot3d_traits(scene: Scene, axes: set[str]) -> Payload:
    """Return the extra traits of a saved 3D plot, whose scales are fixed if they move its axes."""
    fixed = fixed_settings(scene, len(axes))
    if scene.settings.plane != "ranks":
        fixed["scales"] = fixed["scales"] or limits.MOVES_AXES
    return {"_variants": choices_payload(scene, axes, fixed)}


def tour_traits(scene: Scene, axes: set[str]) -> Payload:
    """Return the extra traits of a saved tour, which has no control for scales."""

    def color_refusal(recolored: Scene) -> str:
        return "" if have_same_guide(scene, recolored) else limits.GUIDED

    fixed = {"color": fixed_settings(scene, len(axes))["color"]}
    return {"_variants": choices_payload(scene, axes, fixed, color_refusal)}
