"""The size limits of a saved page, and its reasons for settings that cannot change."""

from ...view.scene import Scene

#: Rows times axes, for other scales and measures. Other colours take no room by the row.
MAX_CELLS = 250_000
MAX_AXES = {"color": 100, "scales": 32, "measure": 16}
_WORDS = {"color": "colours", "scales": "scales", "measure": "measures"}

SHARED_RANGE = (
    "This scale needs Python, as it changes whether the axis takes the range that all share. "
    "Set scales= before saving."
)
ALIGNED = (
    "Other scales need Python, as the axes are aligned and one's scale moves the others. "
    'Set scales= before saving, or save with align="range".'
)
OWN_VALUES = "Other scales need Python for values that are no column of the table."
BRUSHED_COLORS = (
    "Other colours need Python, as the weights are of rows that were selected by these. "
    "Set color= before saving."
)
GUIDED = (
    "This colour needs Python, as it changes what the guide looks for. "
    "Set color= before saving, or save with guide=None."
)
MOVES_AXES = (
    "Other scales need Python, as they move the axes on the floor. "
    'Set scales= before saving, or save with plane="ranks", which no scale moves.'
)


def why_fixed(setting: str, scene: Scene, n_axes: int, takes_rows: bool = True) -> str:
    """Return why a page of this size cannot change a setting, or "" if it can."""
    lead, fix = f"Other {_WORDS[setting]} need Python, as", f"or set {setting}= before saving"
    if not scene.table.has_every_row:
        engine = scene.table.engine
        return f"{lead} the rows stay in {engine}. Plot a sample with pushdown=False, {fix}."
    if n_axes > (most := MAX_AXES[setting]):
        size = f"{n_axes} axes and holds them for up to {most}"
        return f"{lead} this page has {size}. Show fewer axes, {fix}."
    if takes_rows and (cells := scene.table.n_rows * n_axes) > MAX_CELLS:
        size = f"{cells:,} cells and holds them for up to {MAX_CELLS:,}"
        return f"{lead} this page has {size}. Plot fewer rows or axes, {fix}."
    return ""
