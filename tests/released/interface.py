"""The public interface, as data. Run it on a release to freeze that release's interface."""

import inspect
import json

import pcpwidget as pcp
from pcpwidget import progress

TABLE = {"a": [1, 2, 4, 3], "b": [2, 1, 3, 5], "c": [5, 1, 2, 2]}


def parameters(function):
    try:
        found = inspect.signature(function).parameters.values()
    except ValueError:  # An exception class with no constructor of its own.
        return []
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def members(value):
    """What pcpwidget itself gives an object: methods with their parameters, and attributes."""
    kind = value if isinstance(value, type) else type(value)
    own = [base for base in kind.__mro__ if base.__module__.startswith("pcpwidget")]
    names = {name for base in own for name in vars(base)} | set(getattr(kind, "_fields", ()))
    if not isinstance(value, type) and not hasattr(value, "traits"):
        names |= set(getattr(value, "__dict__", ()))
    return {
        name: parameters(getattr(value, name)) if inspect.isroutine(getattr(value, name)) else None
        for name in sorted(names)
        if not name.startswith("_")
    }


def traits(widget):
    """Each trait's first value, where that is a plain one, and whether it can be set."""
    settings = widget.view_state()["settings"]
    return {
        name: [json.dumps(settings.get(name)) if name != "panels" else None, trait.read_only]
        for name, trait in widget.traits().items()
        if not name.startswith("_") and type(trait).__module__.startswith("pcpwidget")
    }


def describe():
    public = {name: getattr(pcp, name) for name in pcp.__all__}
    public |= {f"progress.{name}": getattr(progress, name) for name in ("Monitor", "Cancelled")}
    kinds = (pcp.ParallelCoordinates, pcp.compare, pcp.ParallelCoordinates3D, pcp.GrandTour)
    widgets = [make(TABLE) for make in kinds]
    results = [
        pcp.weights(TABLE),
        pcp.find_order(TABLE),
        pcp.bundles(TABLE, "a", "b"),
        pcp.crossings(TABLE, list(TABLE)),
        pcp.neighbor_layout(TABLE),
        pcp.best_projection(TABLE, "holes"),
        pcp.link(*widgets),
        progress.Monitor(),
    ]
    return {
        "callables": {name: parameters(value) for name, value in public.items()},
        "members": {type(each).__name__: members(each) for each in (*widgets, *results)},
        "traits": {type(widget).__name__: traits(widget) for widget in widgets},
        "errors": {
            name: [base.__name__ for base in value.__mro__]
            for name, value in public.items()
            if isinstance(value, type) and issubclass(value, Exception)
        },
        "registries": {"measures": list(pcp.measures()), "methods": list(pcp.methods())},
    }


if __name__ == "__main__":
    print(json.dumps(describe()))
