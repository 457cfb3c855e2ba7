"""A new widget offers the view that an earlier one of the same table was left in."""

import pytest
from playwright.sync_api import expect
from support.kernel import WIDGETS, rows
from support.mixed import trial

import pcpwidget as pcp


def offer(page):
    return page.button("Restore view")


@pytest.mark.parametrize("make", WIDGETS.values(), ids=WIDGETS)
def test_one_click_takes_the_view_back_and_one_undo_returns(bridge, make):
    first = make(trial(), color="ward")
    page = bridge.show(first)
    expect(offer(page)).to_be_hidden()
    page.press("west")
    page.choose("Colour by", ":smoker", menu="View")
    left = first.view_state()
    bridge.remove(first)

    second = make(trial(), color="ward")
    page = bridge.show(second)
    assert (second.brushes, second.color) == ({}, "ward")
    page.press("Restore view")
    assert (second.view_state(), rows(second)) == (left, rows(first))
    expect(offer(page)).to_be_hidden()
    assert second.undo() and second.brushes == {}


def test_it_is_not_offered_to_another_table_or_plot_nor_after_it_is_dismissed(show):
    show(pcp.ParallelCoordinates(trial(), height=120)).brush("age", 0.2, 0.6)
    for other in (trial(seed=1), trial()[:-1]):
        expect(offer(show(pcp.ParallelCoordinates(other, height=120)))).to_be_hidden()
    expect(offer(show(pcp.ParallelCoordinates(trial(), color="age", height=120)))).to_be_hidden()
    show(pcp.ParallelCoordinates(trial(), height=120)).press("Forget that view")
    expect(offer(show(pcp.ParallelCoordinates(trial(), height=120)))).to_be_hidden()


def test_a_plot_works_where_storage_is_forbidden(bridge):
    bridge.page.evaluate(
        "void Object.defineProperty(window, 'localStorage', { get() { throw new Error('no'); } })"
    )
    plot = pcp.ParallelCoordinates(trial())
    page = bridge.show(plot)
    page.brush("age", 0.2, 0.6)
    assert page.count() == plot.selected_count < 240


def test_code_that_is_copied_while_python_works_is_brought_up_to_date(bridge):
    plot = pcp.ParallelCoordinates(trial(), brushes={"age": (30, 60)})
    page = bridge.show(plot)
    bridge.set_busy(True)
    page.press("Keep")
    page.press("Export")
    page.press("Copy as Python")
    expect(page.root.get_by_text("This is the view on screen")).to_be_visible()
    bridge.set_busy(False)
    expect(page.root.get_by_text("This is the view on screen")).to_be_hidden()
    names = {"df": trial()}
    exec(page.root.get_by_label("Python code").input_value(), names)
    assert names["plot"].narrowed == plot.narrowed != []


def test_a_question_that_the_user_did_not_ask_shows_no_error_once_the_kernel_is_gone(bridge):
    plot = pcp.ParallelCoordinates(trial())
    page = bridge.show(plot)
    bridge.page.evaluate(
        "host.models.forEach(model => { model.send = () => { throw new Error('Cannot send'); }; })"
    )
    plot.brushes = {"age": (30, 60)}
    expect(page.root.get_by_text("The kernel has ended. Dragging")).to_be_visible()
    assert page.root.get_by_role("alert").is_hidden()
