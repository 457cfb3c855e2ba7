"""What a page may write in a view state or a link, beyond what Python writes."""

import numpy as np
import pytest
from support.kernel import rows
from support.mixed import trial
from support.tables import iris

import pcpwidget as pcp


def test_a_bound_may_be_a_position_on_the_axis():
    table = trial()
    plot = pcp.ParallelCoordinates(table, brushes={"age": [({"position": 0.5}, 70), None]})
    assert plot.selection().equals(table[table.age.between(49.5, 70)])
    assert plot.brushes == {"age": [(49.5, 70), None]}
    with pytest.raises(pcp.InputError, match="a position in a brush for 'age'"):
        plot.brushes = {"age": [({"position": 7}, 70)]}


def test_a_state_without_colours_keeps_those_of_the_widget():
    colors = np.arange(150) % 3
    state = pcp.ParallelCoordinates(iris(), color=colors, brushes={"color": (1, 1)}).view_state()
    del state["settings"]["color"]
    plot = pcp.ParallelCoordinates(iris(), color=colors)
    plot.restore(state)
    assert rows(plot) == list(range(1, 150, 3))
    with pytest.raises(pcp.InputError, match="lacks the setting 'color'"):
        plot.restore(state | {"version": 2})


@pytest.mark.parametrize("end", ["", "eJyrVipLLSrO", "%%%"])
def test_a_damaged_link_changes_nothing(end):
    with pytest.raises(pcp.InputError, match="the link is damaged or cut short"):
        pcp.ParallelCoordinates(iris()).restore(f"file:///plot.html#view={end}")
