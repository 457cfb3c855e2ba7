"""Other libraries' keywords: the errors, the page and those libraries' signatures agree."""

import inspect
import re
from pathlib import Path

import hiplot
import pandas as pd
import plotly.express as px
import plotly.graph_objects as go
import pytest
from matplotlib.figure import Figure
from support.kernel import WIDGETS

import pcpwidget as pcp
from pcpwidget.widgets.keyword_hints import KEYWORD_HINTS

PAGE = (Path(__file__).parents[2] / "docs" / "coming-from.md").read_text(encoding="utf-8")
TABLE = pd.DataFrame({"a": [1.0, 2, 4, 3], "b": [2.0, 1, 3, 5], "kind": list("xyxy")})
OURS = set(inspect.signature(pcp.ParallelCoordinates).parameters)
#: From the source of GGally, which needs R.
GGPARCOORD = """data columns groupColumn scale scaleSummary centerObsID missing order showPoints
    splineFactor alphaLines boxplot shadeBox mapping title"""


def code_in(text):
    return re.findall(r"`([^`]+)`", text)


def rows_of_page():
    """Each keyword, with its library, the examples of ours, and the remark."""
    rows = {}
    for library, table in re.findall(r"^\| (\w+)'s keyword .*\n.*\n((?:\|.*\n)+)", PAGE, re.M):
        for line in table.splitlines():
            theirs, ours, remark = (cell.strip() for cell in line.split("|")[1:-1])
            assert code_in(ours) or ours == "none"
            assert not rows.keys() & code_in(theirs)
            rows |= dict.fromkeys(code_in(theirs), (library, code_in(ours), remark))
    return rows


ROWS = rows_of_page()


def refusal(call, *arguments, **keywords):
    with pytest.raises(pcp.OptionError) as caught:
        call(*arguments, **keywords)
    return str(caught.value)


def test_the_page_and_the_errors_say_the_same():
    known = [name for rows in KEYWORD_HINTS.values() for row in rows for name in row.theirs.split()]
    assert sorted(known) == sorted(ROWS)
    for name, (library, ours, remark) in ROWS.items():
        advice = f"Use {' or '.join(ours)}" if ours else "There is none here"
        message = refusal(pcp.ParallelCoordinates, TABLE, **{name: None})
        assert message.replace("the method ", "") == (
            f"unknown keyword {name!r} in ParallelCoordinates; it is {library}'s. {advice}"
            + (remark and f". {remark}")
        )


def test_all_advice_runs(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    names = {"pcp": pcp, "df": TABLE, "ax": Figure().subplots()}
    for example in {example for _, ours, _ in ROWS.values() for example in ours}:
        keyword = example.partition("=")[0]
        if not keyword.isidentifier():
            eval(f"pcp.ParallelCoordinates(df).{example}", names)
            continue
        table = "" if keyword == "data" else "df, "
        plot = eval(f"pcp.ParallelCoordinates({table}{example})", names)
        assert keyword == "data" or f"{keyword}=" in plot.to_python()


def test_the_keywords_of_the_real_signatures_are_covered():
    calls = [px.parallel_coordinates, px.parallel_categories, pd.plotting.parallel_coordinates]
    calls += [go.Parcoords, go.parcoords.Dimension, go.parcoords.Line, go.parcats.Dimension]
    calls += [hiplot.Experiment, hiplot.Experiment.from_dataframe, hiplot.Experiment.display]
    calls += [hiplot.ValueDef]
    theirs = {name for call in calls for name in inspect.signature(call).parameters}
    # What every trace of plotly's has, for its place in a figure.
    plumbing = r"self|arg|kwargs|name|ids|uid|uirevision|meta|stream|legend.*|.*(src|defaults|name)"
    left = {*theirs, *GGPARCOORD.split()} - OURS - ROWS.keys()
    assert {name for name in left if not re.fullmatch(plumbing, name)} == set()
    assert not OURS & ROWS.keys()


@pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
def test_every_way_in_refuses_them_and_changes_nothing(make):
    widget = make(TABLE)
    before, accepted = widget.view_state(), set(inspect.signature(make).parameters)
    for name, (library, ours, _) in ROWS.items():
        given = {name: 1, "height": 200}
        messages = [refusal(make, TABLE, **given), refusal(widget.update, **given)]
        if name not in ("ax", "values", "counts", "mapping"):
            messages.append(refusal(setattr, widget, name, 1))
        usable = [each for each in ours if each.partition("=")[0] in accepted]
        for message in messages:
            assert f"it is {library}'s" in message
            assert all(each in message for each in usable or ours)
    assert widget.view_state() == before


@pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
def test_a_call_that_is_carried_over_whole(make):
    lines = refusal(make, frame=TABLE, class_column="kind", cols=["a", "b"]).splitlines()
    for line, ours in zip(lines, ["data=df", 'color="kind"', 'columns=["a", "b"]'], strict=True):
        assert ours in line
    assert "data=df" in refusal(make, data_frame=TABLE)
    assert make(data=TABLE).selected_count == 4


def test_advice_fits_where_it_is_given():
    tour = pcp.GrandTour(TABLE)
    assert refusal(tour.update, dimensions=[]).endswith(
        'Use columns=["a", "b"] when making the widget'
    )
    assert refusal(tour.update, splineFactor=3).endswith(
        'GrandTour has none; ParallelCoordinates takes lines="curved"'
    )
    assert "Use colormap=" in refusal(tour.update, line_colorscale="Viridis")
    assert "Use font_size=" in refusal(tour.update, labelfont_size=9)
    assert "did you mean 'line_width'" in refusal(tour.update, line_widht=2)
    assert 'color="kind"' in refusal(pcp.ParallelCoordinates, TABLE, "kind")


def test_a_program_keeps_its_own_attributes():
    class Dashboard(pcp.ParallelCoordinates):
        def __init__(self, frame, width):
            super().__init__(frame)
            self.frame, self.width = frame, width

    plot = pcp.ParallelCoordinates(TABLE)
    plot.name = plot.ax = "first"
    assert (plot.name, plot.ax, Dashboard(TABLE, width=3).width) == ("first", "first", 3)
