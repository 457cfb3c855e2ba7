"""Remake every picture in docs/pictures. Run it with the tests' environment:

python scripts/test.py && .venv/bin/python scripts/pictures.py
"""

import io
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import pandas as pd
from environment import ROOT
from PIL import Image

import pcpwidget as pcp

sys.path += [str(ROOT / "tests"), str(ROOT / "benchmarks")]
from harness import DATA
from support.bridge import Bridge
from support.chromium import chromium
from support.tables import clusters, iris, messy, wine

FOLDER = ROOT / "docs" / "pictures"
PAPERS_FORMS = [
    {},
    {"axis_shape": "double-arc"},
    {"axis_shape": "double-arc", "lines": "bundled"},
    {"axis_shape": "double-arc", "lines": "ribbons"},
]


@contextmanager
def picture(browser: Any, name: str, width: int = 1000, across: int = 1) -> Iterator[Bridge]:
    size = {"width": width, "height": 1400}
    context = browser.new_context(viewport=size, device_scale_factor=1.5, reduced_motion="reduce")
    bridge = Bridge(context.new_page())
    grid = f"display: grid; gap: 10px; grid-template-columns: repeat({across}, 1fr)"
    bridge.page.locator("main").evaluate("(main, style) => { main.style = style; }", grid)
    yield bridge
    image = Image.open(io.BytesIO(bridge.page.locator("main").screenshot())).convert("RGB")
    if name != "million":  # Its smooth shades would turn into bands.
        image = image.quantize(256, Image.Quantize.MAXCOVERAGE, 3, dither=Image.Dither.NONE)
    image.save(FOLDER / f"{name}.png", optimize=True)
    bridge.close()
    context.close()


def before_and_after(bridge: Bridge) -> None:
    table = wine().rename(columns={"od280/od315_of_diluted_wines": "od280"})
    settings = {"columns": table.columns[:-1], "color": "cultivar", "measure": "pearson"}
    bridge.show(pcp.ParallelCoordinates(table, height=235, **settings))
    after = pcp.ParallelCoordinates(table, height=235, **settings)
    after.optimize(flip=True)
    bridge.show(after)


def exploring(bridge: Bridge) -> None:
    plot = pcp.ParallelCoordinates(
        messy().round({"learning rate": 5, "loss": 3}),
        color="optimizer",
        scales={"learning rate": "log"},
        brushes={"loss": [(0.2, 0.4)]},
        theme="dark",
        height=340,
    )
    page = bridge.show(plot)
    page.press("Table of selected rows")
    x, y = page.point("optimizer", 5 / 6)
    bridge.page.mouse.move(x - 30, y)
    page.tooltip()


def forms(bridge: Bridge, table: pd.DataFrame, color: str) -> None:
    numbers, classes = table.drop(columns=color).select_dtypes("number"), table[color]
    for form in PAPERS_FORMS:
        bridge.show(pcp.ParallelCoordinates(numbers, color=classes, height=290, **form))


def tour() -> pcp.GrandTour:
    widget = pcp.GrandTour(iris(), columns=list(iris())[:4], color="species", height=360)
    widget.pause()
    widget.advance(40)
    return widget


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    features = {"columns": list(wine())[:-1], "color": "cultivar"}
    single = {
        "million": pcp.ParallelCoordinates(clusters(10**6), order="optimal", color="group"),
        "neighbors": pcp.ParallelCoordinates(wine(), order="neighbors", color="neighbors"),
        "3d": pcp.ParallelCoordinates3D(wine(), height=460, **features),
        "tour": tour(),
        "compare": pcp.compare(wine(), ["table", "optimal"], **features),
    }
    with chromium("--disable-lcd-text") as browser:
        with picture(browser, "before-and-after") as bridge:
            before_and_after(bridge)
        with picture(browser, "exploring") as bridge:
            exploring(bridge)
        with picture(browser, "forms", 1560, across=2) as bridge:
            forms(bridge, iris(), "species")
        for name, widget in single.items():
            with picture(browser, name) as bridge:
                bridge.show(widget)
        if not (DATA / "occupancy.csv.gz").exists():
            sys.exit("occupancy.png is left as it was; set PCPWIDGET_DATA to the data folder")
        with picture(browser, "occupancy", 1560, across=2) as bridge:
            forms(bridge, pd.read_csv(DATA / "occupancy.csv.gz"), "Occupancy")
