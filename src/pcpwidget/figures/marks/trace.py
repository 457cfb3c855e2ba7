"""The line chart of a guided tour's index, from its start to its current rotation."""

import numpy as np

from ...view.derived.guide import Trace
from ..backends.backend import Box
from ..backends.canvas import Canvas, circle
from ..backends.font_metrics import TICK
from ..layout.number_text import to_fixed
from ..theme import THEME

TRACE = THEME.trace


def trace_height(height: float) -> int:
    return int(min(TRACE.height, height * TRACE.share))


def draw_trace(canvas: Canvas, index: str, trace: Trace, best: float, box: Box) -> None:
    middle, half = (box[0] + box[2]) / 2, (box[2] - box[0]) * TRACE.widthShare / 2
    left, right = middle - half, middle + half
    bottom = box[3] - TRACE.foot
    top = min(box[1] + TRACE.caption, bottom)
    low, high = min(best, *trace.values), max(best, *trace.values)

    def height(value: float) -> float:
        return float(top + (bottom - top) * (high - value) / max(high - low, 1e-6))

    xs = left + np.array(trace.shares) * (right - left)
    points = np.column_stack([xs, [height(value) for value in trace.values]])
    colors, line = canvas.colors, box[1] + TRACE.caption / 2 - 2
    canvas.text(left, line, f"{index} {to_fixed(trace.values[-1], 3)}", TICK, colors.ink)
    if right - left >= TRACE.roomForBest:
        canvas.text(right, line, f"best {to_fixed(best, 3)}", TICK, colors.muted, "right")
    canvas.rule(left, right, height(best))
    canvas.stroke([points], colors.accent, 1.6, name="trace")
    canvas.fill([circle(points[-1, 0], points[-1, 1], 2.6)], colors.accent)
