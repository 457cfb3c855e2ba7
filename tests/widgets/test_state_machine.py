"""Random steps on every widget, alone and linked, against a model that uses only pandas."""

import copy
import itertools
import json
from dataclasses import dataclass, field, replace

import numpy as np
import pandas as pd
import pytest
from support.kernel import WIDGETS, Page
from support.mixed import CLASSES, NUMBERS, brushed, pareto_front, positions, trial

import pcpwidget as pcp

N_STEPS = 30
#: A step of history that changes nothing which linked widgets share.
OWN = "own"
#: Positions are held as 16-bit codes, so a slope's end is kept this far from any row.
MARGIN = 1e-3


@dataclass(frozen=True, eq=False)
class Expected:
    """What the widgets should share. `masks` has a boolean Series for each brush, by its name."""

    left: pd.DataFrame
    masks: dict = field(default_factory=dict)
    objectives: dict | None = None

    @property
    def selection(self):
        rows = self.left
        for mask in self.masks.values():
            rows = rows[mask[rows.index]]
        return rows[pareto_front(rows, self.objectives)] if self.objectives else rows

    def with_mask(self, name, mask):
        return replace(self, masks=self.masks | {name: mask})

    def without(self, name):
        return replace(self, masks={n: mask for n, mask in self.masks.items() if n != name})


class Machine:
    """A `step_` method acts on one widget, and returns the `Expected` after a new shared step."""

    def __init__(self, kinds, seed):
        self.rng, self.table = np.random.default_rng(seed), trial(seed=seed)
        self.kinds, self.log = kinds, []
        # Each widget has colours of its own, under one name.
        self.colors = [
            pd.Series(self.rng.choice(["x", "y", "z"], len(self.table)), self.table.index)
            for _ in kinds
        ]
        self.widgets = [self.new_widget(place) for place in range(len(kinds))]
        self.pages = [Page(widget) for widget in self.widgets]
        if len(kinds) > 1:
            pcp.link(*self.widgets)
        self.now = Expected(self.table)
        #: For each widget, its steps: the `Expected` on the far side of a shared one, or OWN.
        self.past, self.future = [[] for _ in kinds], [[] for _ in kinds]

    def new_widget(self, place):
        kind = self.kinds[place]
        quick = {"compare": {"orders": ["table"]}, "plot3d": {"plane": "balloon"}}.get(kind, {})
        return WIDGETS[kind](self.table, color=self.colors[place], **quick)

    def pick(self, items):
        return items[self.rng.integers(len(items))]

    def run(self):
        steps = [getattr(self, name) for name in dir(self) if name.startswith("step_")]
        for _ in range(N_STEPS):
            step, place = self.pick(steps), self.rng.integers(len(self.widgets))
            self.log.append((step.__name__, self.kinds[place]))
            before = self.shared_settings()
            expected = step(self.widgets[place], self.pages[place], place)
            if expected and self.shared_settings() != before:
                self.past = [[*steps, self.now] for steps in self.past]
                self.future = [[] for _ in self.kinds]
            self.now = expected or self.now
            self.check(place)

    def shared_settings(self):
        names = ("brushes", "linear_brushes", "row_brushes", "objectives", "front", "narrowed")
        return [[getattr(widget, name) for name in names] for widget in self.widgets]

    def check(self, place):
        wanted = self.now.selection.index
        for widget, page in zip(self.widgets, self.pages, strict=True):
            page.settle()
            assert page.failure is None, self.log
            assert widget.selection().equals(self.table.loc[wanted]), self.log
            assert self.now.left.index[page.selected()].equals(wanted), self.log
            assert widget.selected_count == widget.selected.sum() == len(wanted)
        widget, names = self.widgets[place], {"df": self.table}
        restored = self.new_widget(place)
        restored.restore(json.dumps(widget.view_state()))
        exec(widget.to_python(), names)
        for other in (restored, names["plot"]):
            assert other.selection().index.equals(wanted), self.log
        if len(wanted) and (self.now.masks or self.now.objectives):
            kept = copy.deepcopy(widget)
            kept.keep()
            assert kept.selection().index.equals(wanted), self.log

    def brush(self, widget, name, brush, column=None):
        widget.brushes = widget.brushes | {name: brush}
        return self.now.with_mask(
            name, brushed(self.table[name] if column is None else column, brush)
        )

    def step_ranges(self, widget, page, place):
        name = self.pick([*NUMBERS, "seen"])
        values = self.table[name].dropna().sort_values().tolist()
        ends = [values[int(share * len(values))] for share in np.sort(self.rng.random(4))]
        choices = [
            [(ends[0], ends[3])],
            [(None, ends[1]), (ends[2], None)],
            [(ends[1], None), None],
        ]
        return self.brush(widget, name, self.pick(choices))

    def step_classes(self, widget, page, place):
        name = self.pick(CLASSES)
        levels = {"ward": ["east", "closed", "north", "west"], "smoker": ["yes", "no", None]}[name]
        return self.brush(widget, name, [levels[i] for i in self.rng.permutation(len(levels))[:2]])

    def step_colors(self, widget, page, place):
        return self.brush(widget, "color", self.pick([["x", "y"], ["y", "z"]]), self.colors[place])

    def step_drag(self, widget, page, place):
        """The rows are those under the drag, and the bounds that Python reports must pick them."""
        name = self.pick(NUMBERS)
        low, high = self.rng.integers(32, 20_000), self.rng.integers(30_000, 65_503)
        codes = page.codes(name)
        page.drag_brush(name, [(low, high)])
        mask = brushed(self.table[name], widget.brushes[name])
        assert np.array_equal(mask[self.now.left.index], (codes >= low) & (codes <= high))
        return self.now.with_mask(name, mask)

    def step_slope(self, widget, page, place):
        left = self.now.left
        if len(left) < len(self.table):
            left = left.assign(ward=left.ward.cat.remove_unused_categories())
        name = self.pick(["dose", "age"])
        rises = positions(left[name]) - positions(left.ward)
        ends = [self.rng.uniform(-0.9, -0.2), self.rng.uniform(0.1, 0.9)]
        if any(((rises - end).abs() < MARGIN).any() for end in ends):
            return None
        slope = {"weights": [["ward", -1], [name, 1]], "range": ends}
        page.send("linear", label="slope", brushes=[slope])
        return self.now.with_mask("slope", rises.between(*ends))

    def step_unbrush(self, widget, page, place):
        if not widget.brushes:
            return None
        name = self.pick(list(widget.brushes))
        page.drag_brush(name, [])
        return self.now.without(name)

    def step_clear(self, widget, page, place):
        page.send("clear")
        return Expected(self.now.left)

    def step_front(self, widget, page, place):
        objectives = {"dose": "min", "score": self.pick(["min", "max"])}
        widget.select_front(objectives)
        return replace(self.now, objectives=objectives)

    def step_keep_or_exclude(self, widget, page, place):
        rows, left = self.now.selection, self.now.left
        action = self.pick(["keep", "exclude"])
        remaining = rows if action == "keep" else left.drop(rows.index)
        if len(rows) == len(left) or len(remaining) < 20:
            return None
        getattr(widget, action)()
        return Expected(remaining)

    def step_own_setting(self, widget, page, place):
        scales = {} if widget.scales else {"score": self.pick(["quantile", "symlog"])}
        widget.update(scales=scales, categories={"smoker": self.pick([["yes"], ["no"]])})
        self.past[place].append(OWN)
        self.future[place] = []

    def step_undo(self, widget, page, place):
        assert widget.undo() == bool(self.past[place]), self.log
        self.move(place, self.past, self.future)

    def step_undo_again(self, widget, page, place):
        self.step_undo(widget, page, place)

    def step_redo(self, widget, page, place):
        assert widget.redo() == bool(self.future[place]), self.log
        self.move(place, self.future, self.past)

    def move(self, place, sources, targets):
        """A shared step leaves every widget's history, even from under steps of its own."""
        if not sources[place]:
            return
        step = sources[place][-1]
        for each in [place] if step is OWN else range(len(self.widgets)):
            if places := [i for i, other in enumerate(sources[each]) if other is step]:
                del sources[each][places[-1]]
            targets[each].append(OWN if step is OWN else self.now)
        self.now = self.now if step is OWN else step

    def step_refused(self, widget, page, place):
        with pytest.raises(pcp.InputError):
            widget.update(brushes={}, pinned=[-5])


@pytest.mark.parametrize("seed", range(2))
@pytest.mark.parametrize("kind", WIDGETS)
def test_a_widget_selects_what_pandas_does(kind, seed):
    Machine([kind], 10 * seed + list(WIDGETS).index(kind)).run()


PAIRS = [*itertools.combinations(WIDGETS, 2), ("plot", "plot")]


@pytest.mark.parametrize("kinds", PAIRS, ids="-".join)
def test_linked_widgets_select_what_pandas_does(kinds):
    Machine(kinds, 100 + PAIRS.index(kinds)).run()
