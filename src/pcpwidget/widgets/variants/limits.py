"""How much a saved page holds, and what it says past that."""

from dataclasses import dataclass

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
#: For what the page lacks in one combination, and may have in another.
LACKING = {
    "measure": "This measure needs Python, as it is slow on this table or is not built in. "
    "Set measure= before saving.",
    "color": "Separating this colour's classes needs Python, as a page holds only so many "
    "weights. Choose another colour or measure.",
    "scales": "This measure on this scale needs Python, as a page holds only so many weights. "
    "Keep the scales as saved, or choose a measure that no scale changes, such as spearman.",
    "method": "This method needs Python on this table. Call optimize() before saving.",
    "order": "This order needs Python, as the page does not hold it for these scales, colours and "
    "measure together. Try the scales as saved, or another method or measure.",
    "floor": "This scale needs Python, as it moves the axes on the floor. "
    'Set scales= before saving, or save with plane="ranks", which no scale moves.',
    "board": "The scoreboard's other figures need Python for these scales, colours and measure.",
    "sight": "Drawing what the measure sees of this pair needs Python.",
}


def why_fixed(setting: str, scene: Scene, n_axes: int, takes_rows: bool = True) -> str:
    """Why a page of this size cannot change a setting, or "" if it can."""
    lead, fix = f"Other {_WORDS[setting]} need Python, as", f"or set {setting}= before saving"
    if engine := scene.table.engine:
        return f"{lead} the rows stay in {engine}. Plot a sample with pushdown=False, {fix}."
    if n_axes > (most := MAX_AXES[setting]):
        size = f"{n_axes} axes and holds them for up to {most}"
        return f"{lead} this page has {size}. Show fewer axes, {fix}."
    if takes_rows and (cells := scene.table.n_rows * n_axes) > MAX_CELLS:
        size = f"{cells:,} cells and holds them for up to {MAX_CELLS:,}"
        return f"{lead} this page has {size}. Plot fewer rows or axes, {fix}."
    return ""


@dataclass
class Budget:
    """Work goes by estimates and never by the clock, so that a view always saves the same page."""

    milliseconds: float
    size: float = 0

    def spend(self, milliseconds: float, size: float = 0) -> bool:
        """Whether there was enough left. If not, nothing is taken."""
        if milliseconds > self.milliseconds or size > self.size:
            return False
        self.milliseconds -= milliseconds
        self.size -= size
        return True
