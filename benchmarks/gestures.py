"""Frame times in real JupyterLab, with the browser's limit of 60 frames a second lifted.

python benchmarks/gestures.py
"""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from drawing import PLOT
from harness import report
from lab import Shown, shown

UNCAPPED = ("--disable-frame-rate-limit", "--disable-gpu-vsync")
FORMS = {
    "straight": "axis_shape='straight'",
    "double arcs": "axis_shape='double-arc'",
    "bundled arcs": "axis_shape='double-arc', lines='bundled'",
    "ribbons": "axis_shape='double-arc', lines='ribbons'",
}


def report_frames(name: str, gesture: Callable[[], Any], at_most: float | None) -> None:
    """The best of three runs, as other work on a shared machine can double one."""
    report_times(name, min((gesture() for _ in range(3)), key=np.median), at_most)


def report_times(name: str, times: list[float], at_most: float | None) -> None:
    report(f"{name} (95%: {np.quantile(times, 0.95):.0f})", np.median(times), "ms", at_most)


def dragging(ours: Shown) -> list[float]:
    plot = ours.plot
    order = plot.order()
    y = plot.title(order[1]).bounding_box()["y"] + 6
    return ours.frames((plot.point(order[1], 0)[0], y), (plot.point(order[9], 0)[0], y))


def brush_of(ours: Shown) -> list[tuple[float, float]]:
    """Draws a brush on the lowest 40% of an axis. Its middle there, halfway up and at the top."""
    plot = ours.plot.within(ours.plot.root.locator(".pcp-panel").first)
    plot.brush("v0", 0.4, 0)
    return [plot.point("v0", height) for height in (0.2, 0.5, 0.8)]


def brushing(ours: Shown) -> list[float]:
    start, _, end = brush_of(ours)
    times = ours.frames(start, end)
    assert ours.plot.count() > 0
    ours.change("brushes={}")
    return times


def releasing(ours: Shown, rows: int) -> None:
    """In the middle of the axis, where the brush holds about half of the rows."""
    times = []
    for _ in range(5):
        start, middle, _end = brush_of(ours)
        times.append(ours.release(start, middle))
        ours.change("brushes={}")
    name = f"{rows:,} rows: the full picture after release"
    report_times(name, times, 150 if rows <= 10**6 else None)


def hovering(ours: Shown, rows: int) -> None:
    corners = ours.plot.point("v0", 0.3), ours.plot.point("v11", 0.7)
    points = np.random.default_rng(0).uniform(*np.sort(corners, axis=0), (60, 2))
    first, exact = np.transpose(ours.page.evaluate("hoverTimes", points.tolist()))
    report_times(f"{rows:,} rows: hover", first, 50 if rows <= 10**6 else None)
    report_times(f"{rows:,} rows: hover, until the values are exact", exact, None)


def one_plot(rows: int, forms: int, drag: float | None, brush: float | None) -> int:
    with shown(f"clusters({rows})", PLOT, *UNCAPPED) as ours:
        hovering(ours, rows)
        releasing(ours, rows)
        for place, (name, settings) in enumerate(list(FORMS.items())[:forms]):
            ours.change(settings)
            slack = 3 if place else 1
            for gesture, target in ((brushing, brush), (dragging, drag)):
                label = f"{rows:,} rows, {name}: {gesture.__name__}"
                report_frames(label, partial(gesture, ours), target and target * slack)
        return ours.bytes


def four_panels(one_plots_bytes: int) -> None:
    orders = ["table", "greedy", "optimal", "component"]
    widget = f"pcp.compare(df, {orders}, columns=df.columns[:12], color='group')"
    with shown("clusters(100_000)", widget, *UNCAPPED, height=1900) as ours:
        report("four panels, 100,000 rows: to the picture", ours.seconds, "s")
        report("four panels: bytes over one plot's", ours.bytes / one_plots_bytes, "x", 1.2)
        report_frames("four panels: brushing", partial(brushing, ours), 100)


def orbiting_and_touring() -> None:
    options = "df, columns=df.columns[:-1], color='group'"
    with shown("clusters(5000, 15)", f"pcp.ParallelCoordinates3D({options})", *UNCAPPED) as ours:
        box = ours.plot.root.locator(".pcp-room").bounding_box()
        start = (box["x"] + 15, box["y"] + 15)
        orbit = partial(ours.frames, start, (start[0] + 800, start[1]))
        report_frames("orbiting 5,000 x 15", orbit, 33.3)
    with shown("clusters(50_000)", f"pcp.GrandTour({options})", *UNCAPPED) as ours:
        report_frames("touring 50,000 x 12", ours.frames, 33.3)
        ours.change("tracking=True")
        report_frames("touring 50,000 x 12, with trails", ours.frames, 33.3)
        ours.change("tracking=False, display='parallel'")
        report_frames("touring 50,000 x 12, parallel", ours.frames, 33.3)


if __name__ == "__main__":
    four_panels(one_plot(100_000, 1, 16, 16))
    one_plot(1_000_000, 4, 16, 16)
    one_plot(10_000_000, 1, None, 33)
    orbiting_and_touring()
