"""View states. The samples in states/ are frozen: they must open in every later release."""

import json
from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from support.kernel import WIDGETS, rows

import pcpwidget as pcp

SAMPLES = sorted(Path(__file__).with_name("states").glob("*.json"))
TABLE = pd.DataFrame(
    {
        "rate": [0.001, 0.01, 0.1, 1, np.nan, 0.05],
        "id": 2**53 + np.arange(6),
        "kind": ["a", "b", "a", "c", "b", "a"],
        "when": pd.date_range("2024-03-01", periods=6, tz="Europe/Berlin"),
        "took": pd.to_timedelta([5, 90, 30, 200, 45, 60], "min"),
    }
)
every_sample = pytest.mark.parametrize("path", SAMPLES, ids=lambda path: path.stem)


def restored(path):
    widget = WIDGETS[path.stem.split("-")[1]](TABLE)
    widget.restore(path.read_text())
    return widget


@every_sample
def test_a_frozen_state_opens_whole(path):
    widget, stored = restored(path), json.loads(path.read_text())["settings"]
    assert rows(widget) == [1, 4, 5]
    settings = json.loads(json.dumps(widget.view_state()))["settings"]
    assert {name: settings[name] for name in stored} == stored


@every_sample
def test_its_python_rebuilds_it(path):
    widget, names = restored(path), {"df": TABLE}
    exec(widget.to_python(), names)
    one, other = (each.view_state()["settings"] for each in (widget, names["plot"]))
    if one.pop("pose", None) and other.pop("pose"):
        assert np.allclose(names["plot"].rotation, widget.rotation)
    assert one == other


def changed(**changes):
    return lambda state: {**state, **changes}


def nested(depth):
    value = []
    for _ in range(depth):
        value = [value, value]
    return value


def with_settings(**changes):
    return lambda state: {**state, "settings": {**state["settings"], **changes}}


@pytest.mark.parametrize(
    ("damage", "message"),
    [
        (changed(version=99), "upgrade pcpwidget"),
        (changed(version="1"), "damaged"),
        (changed(widget="GrandTour"), "that kind of widget"),
        (changed(settings={}), "lacks the setting"),
        (with_settings(order=["gone"]), "unknown column 'gone'"),
        (with_settings(zoom=2), "unknown setting 'zoom'"),
        (with_settings(brushes={"when": [[1, 2]]}), "needs a date"),
        (lambda state: json.dumps(state)[:-9], "not JSON"),
        (lambda state: [state], "damaged"),
        (lambda state: "[" * 100_000 + "]" * 100_000, "limit of 32 levels"),
        (with_settings(brushes={"rate": nested(5000)}), "limit of 32 levels"),
        (changed(version=nested(5000)), "limit of 32 levels"),
    ],
)
def test_a_newer_or_damaged_state_changes_nothing(damage, message):
    plot = pcp.ParallelCoordinates(TABLE)
    before = plot.view_state()
    state = json.loads(SAMPLES[0].with_name("1-plot.json").read_text())
    with pytest.raises(pcp.InputError, match=message):
        plot.restore(damage(state))
    assert (plot.view_state(), plot.undo()) == (before, False)


#: Format 1 took "bill" and "name" for categories, and gave "shape" no axis.
REREAD = pd.DataFrame(
    {
        "bill": [f"{9 + 4 * (i % 5)} mm" for i in range(30)],
        "name": [f"n{i % 28}" for i in range(30)],
        "shape": [(8 * (i % 3), 4) for i in range(30)],
        "mass": np.arange(30.0),
        "age": np.arange(30) % 7,
    }
)


@pytest.mark.parametrize("kind", WIDGETS)
def test_a_state_of_columns_that_were_read_otherwise_opens_as_stored(kind):
    frozen = json.loads((SAMPLES[0].parent / "reread" / "1.json").read_text())[kind]
    widget, other, names = WIDGETS[kind](REREAD), WIDGETS[kind](REREAD), {"df": REREAD}
    plain = widget.view_state()
    widget.restore(frozen["state"])
    state = json.loads(json.dumps(widget.view_state()))
    assert state["settings"].items() >= frozen["state"]["settings"].items()
    assert any("stored view" in notice for notice in widget.notices)
    other.restore(state)
    exec(widget.to_python(), names)
    assert rows(widget) == rows(other) == rows(names["plot"]) == frozen["rows"]
    assert widget.undo()
    other.restore(plain)
    assert widget.view_state() == other.view_state() == plain
