"""Every public function, and every method of a widget, has an example that runs."""

import doctest
import inspect

import pytest
from anywidget import AnyWidget

import pcpwidget as pcp


def own_methods(kind):
    names = (name for name in dir(kind) if not name.startswith("_"))
    found = {name: inspect.getattr_static(kind, name) for name in names}
    return {
        method.__qualname__: method
        for name, method in found.items()
        if inspect.isfunction(method)
        and method.__module__.startswith("pcpwidget")
        and (name == "close" or not hasattr(AnyWidget, name))
    }


def documented():
    found = {}
    for name in pcp.__all__:
        value = getattr(pcp, name)
        if inspect.isfunction(value):
            found[name] = value
        elif inspect.isclass(value) and not issubclass(value, Exception):
            found |= {name: value, **own_methods(value)}
    return found


@pytest.mark.parametrize("name", documented())
def test_the_example_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr("pcpwidget.widgets.hosts.output._chosen", None)
    text = inspect.getdoc(documented()[name])
    example = doctest.DocTestParser().get_doctest(text, {}, name, None, None)
    assert example.examples, "it has no example"
    assert doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(example).failed == 0
