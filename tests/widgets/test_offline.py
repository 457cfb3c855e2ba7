"""What saving works out for a page's other colours, scales and measures, and what it leaves be."""

import json

import duckdb
import numpy as np
import pytest
from support.tables import clusters, iris, messy

import pcpwidget as pcp
from pcpwidget.engines.backends.on_duckdb import DuckDB
from pcpwidget.widgets.offline.choices import choices_payload, fixed_settings


def variants(widget):
    return widget._offline_extras(widget._scene)["_variants"]


def test_a_page_holds_nothing_of_hidden_columns():
    plot = pcp.ParallelCoordinates(iris(), order=["sepal_length", "petal_width"], color="species")
    text = json.dumps(variants(plot), default=len)
    assert "petal_width" in text and "species" in text
    assert "sepal_width" not in text and "petal_length" not in text


def test_a_view_saves_the_same_page_and_the_widget_keeps_what_it_had(tmp_path):
    settings = {"color": "loss", "scales": {"duration": "log"}, "measure": "pearson"}
    plot, pages = pcp.ParallelCoordinates(messy(), **settings), []
    before = dict(plot._publisher.values)
    for _ in range(2):
        plot.save(tmp_path / "plot.html")
        pages.append((tmp_path / "plot.html").read_bytes())
    assert pages[0] == pages[1]
    plot.title = "again"
    kept = [name for name in before if name.startswith("_column_") and name != "_column_slots"]
    assert all(plot._publisher.values[name] is before[name] for name in [*kept, "_paint"])


@pytest.mark.parametrize("table", [iris(), messy(), clusters(1500)], ids=["iris", "messy", "long"])
def test_every_table_gets_the_same_measures_and_methods_with_a_live_plots_results(table):
    columns = list(table.select_dtypes("float"))
    settings = {"columns": columns, "color": columns[0], "scales": {columns[1]: "quantile"}}
    held = variants(pcp.ParallelCoordinates(table, measure="euclidean", **settings))["measures"]
    names = [each["name"] for each in held]
    assert names == ["euclidean", "mutual_information", "pearson", "spearman"]
    assert [each["dependsOnScales"] for each in held] == [True, False, True, False]
    for measure in held:
        orders = {each["method"]: each for each in measure["orders"]}
        assert list(orders) == ["table", "optimal", "greedy", "target"]
        for method, order in orders.items():
            live = pcp.ParallelCoordinates(table, measure=measure["name"], **settings)
            found = live.optimize(method)
            assert (order["order"], order["score"]) == (found.columns, pytest.approx(found.score))


def test_registered_measures_and_methods_are_not_run():
    calls = []
    pcp.register_measure("mine", lambda x, y: calls.append(1) or 0.0)
    pcp.register_method("mine", lambda weights: calls.append(1) or weights.names)
    pcp.ParallelCoordinates(iris()).to_html()
    assert not calls


@pytest.mark.parametrize(
    ("shape", "fixed"),
    [
        ((20, 17), ["measure"]),
        ((20, 33), ["scales", "measure"]),
        ((125_001, 2), ["scales", "measure"]),
        ((20, 101), ["color", "scales", "measure"]),
    ],
)
def test_past_a_size_a_setting_is_fixed_and_takes_no_room(shape, fixed):
    names = [f"x{i}" for i in range(shape[1])]
    table = dict(zip(names, np.random.default_rng(0).random(shape).T, strict=True))
    plot = pcp.compare(table, [names], board_measures=[])
    reasons = fixed_settings(plot._scene, len(names))
    assert [name for name, reason in reasons.items() if reason] == fixed
    assert all(f"set {name}= before saving" in reasons[name] for name in fixed)
    columns = choices_payload(plot._scene, set(names), reasons)["columns"]
    has_codes = any(scale["steps"] for column in columns for scale in column["scales"])
    assert has_codes == ("scales" not in fixed)


@pytest.mark.parametrize(
    "kind", [pcp.ParallelCoordinates, pcp.compare, pcp.ParallelCoordinates3D, pcp.GrandTour]
)
def test_on_an_engine_all_is_fixed_and_nothing_is_scanned(kind, monkeypatch):
    with duckdb.connect() as connection:
        widget = kind(connection.from_df(iris()), pushdown=True, color="species")
        assert widget.selected_count == 150
        scans, total = [], DuckDB.total
        monkeypatch.setattr(DuckDB, "total", lambda *given: scans.append(1) or total(*given))
        held = variants(widget)
    assert (scans, held["columns"]) == ([], [])
    assert all("the rows stay in DuckDB" in reason for reason in held["fixed"].values())


def test_a_column_with_no_values_takes_no_log_scale_from_zero():
    plot = pcp.ParallelCoordinates({"empty": np.zeros(0)}, ranges={"empty": (0, 5)})
    with pytest.raises(pcp.InputError, match="a log scale needs values above zero"):
        plot.scales = {"empty": "log"}
    assert [kind for kind, _ in variants(plot)["columns"][0]["refusals"]] == ["log"]


def test_a_saved_page_does_not_depend_on_the_clock(monkeypatch):
    """On a loaded machine any time limit may pass at any moment."""
    usual = pcp.ParallelCoordinates(messy()).to_html()
    seconds = iter(range(0, 10**9, 10))
    monkeypatch.setattr("time.monotonic", lambda: next(seconds))
    assert pcp.ParallelCoordinates(messy()).to_html() == usual
