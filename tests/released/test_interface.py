"""A program written against a release keeps working. Each release's interface is frozen here."""

import json
from pathlib import Path

import pytest
from released.interface import describe

import pcpwidget as pcp

RELEASES = sorted(Path(__file__).parent.glob("*.json"))
BY_POSITION = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")


@pytest.fixture(scope="module")
def current():
    return describe()


@pytest.fixture(params=RELEASES, ids=lambda path: path.stem)
def released(request):
    return json.loads(request.param.read_text())


def breaks(old, new):
    """The ways in which a call that fits the old parameters could fail on the new ones."""
    found = {name: (place, kind, default) for place, (name, kind, default) in enumerate(new)}
    for place, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            # Settings are spelt out in signatures; their names are checked as traits.
            if name != "settings" and kind not in [each[1] for each in new]:
                yield f"lost *{name}"
        elif name not in found:
            yield f"lost {name}"
        elif kind in BY_POSITION and found[name][:2] != (place, kind):
            yield f"moved {name}"
        elif default is not None and found[name][2] != default:
            yield f"changed the default of {name}"
    for name, kind, default in new:
        if default is None and not kind.startswith("VAR_") and name not in [p[0] for p in old]:
            yield f"requires {name}"


def test_the_check_sees_each_kind_of_break():
    a, b = ["a", BY_POSITION[1], None], ["b", BY_POSITION[1], "1"]
    changed = [[a], [b, a], [a, [*b[:2], "2"]], [a, b, ["c", "KEYWORD_ONLY", None]]]
    assert [next(breaks([a, b], new)) for new in changed] == [
        "lost b",
        "moved a",
        "changed the default of b",
        "requires c",
    ]


def test_every_release_is_recorded():
    assert {"0.1.0", "0.2.0"} <= {path.stem for path in RELEASES}


def test_functions_and_constructors(released, current):
    for name, old in released["callables"].items():
        assert not list(breaks(old, current["callables"][name])), name


def test_methods_and_attributes(released, current):
    for kind, members in released["members"].items():
        for name, old in members.items():
            new = current["members"][kind][name]
            assert (old is None) == (new is None), (kind, name)
            assert not list(breaks(old or [], new or [])), (kind, name)


def test_traits_are_keywords_with_the_same_defaults(released, current):
    for kind, traits in released["traits"].items():
        assert {name: current["traits"][kind][name] for name in traits} == traits
        settable = {name for name, (_, is_read_only) in traits.items() if not is_read_only}
        widget = getattr(pcp, kind)({"a": [1, 2, 4], "b": [2, 1, 3]})
        values = {name: getattr(widget, name) for name in settable}
        type(widget)({"a": [1, 2, 4], "b": [2, 1, 3]}, **values).update(**values)


def test_errors_and_registries(released, current):
    for part in ("errors", "registries"):
        for name, old in released[part].items():
            assert set(old) <= set(current[part][name]), name
