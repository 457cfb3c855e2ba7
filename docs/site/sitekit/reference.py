"""The API reference: autodoc, with the widgets' settings, and with nothing left out."""

import inspect
import re
from collections.abc import Iterator
from typing import Any

from anywidget import AnyWidget
from docutils.nodes import Node
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.pycode import ModuleAnalyzer
from sphinx.util.docutils import SphinxDirective
from sphinx.util.logging import getLogger

import pcpwidget as pcp
from pcpwidget.widgets.settings import ARGUMENTS
from pcpwidget.widgets.traits import Derived, declared_settings

_warn = getLogger(__name__).warning


def setup(app: Sphinx) -> dict[str, Any]:
    app.add_directive("autowidget", AutoWidget)
    app.connect("autodoc-process-signature", _short_signature)
    # Before napoleon, which turns the numpydoc sections into markup.
    app.connect("autodoc-process-docstring", _docstring_as_rst, priority=400)
    app.connect("env-check-consistency", _check_every_name)
    return {}


class AutoWidget(SphinxDirective):
    """A widget's class, and a section each for its settings, what it tells, and its methods."""

    required_arguments = 1

    def run(self) -> list[Node]:
        text = "\n\n".join(_widget_parts(getattr(pcp, self.arguments[0])))
        return self.parse_text_to_nodes(text, allow_section_headings=True)


def _widget_parts(widget: type) -> Iterator[str]:
    kind = widget.__name__
    yield f".. autoclass:: {kind}"
    yield from (f"   ``{name}``\n      {_rst(about)}" for name, (_, about) in ARGUMENTS.items())

    yield "Settings\n--------"
    yield "Each is a keyword, and an attribute that you can assign, observe and link."
    for name, setting in sorted(declared_settings(widget).items()):
        yield f".. py:attribute:: {kind}.{name}\n   :value: {setting.initial!r}"
        yield f"   {_rst(setting.help)}"

    members = _own_members(widget)
    yield "Read-only\n---------"
    for name, owner in members.items():
        if isinstance(member := vars(owner)[name], property):
            yield f".. autoproperty:: {kind}.{name}"
        elif isinstance(member, Derived):
            yield f".. py:attribute:: {kind}.{name}\n\n   {_rst(_comment(owner, name))}"

    yield "Methods\n-------"
    methods = (name for name, owner in members.items() if inspect.isfunction(vars(owner)[name]))
    yield from (f".. automethod:: {kind}.{name}" for name in methods)


def _own_members(widget: type) -> dict[str, type]:
    """Each public name that ipywidgets does not have already, and the class that defines it."""
    owners = {name: owner for owner in reversed(widget.__mro__) for name in vars(owner)}
    return {
        name: owner
        for name, owner in sorted(owners.items())
        if not name.startswith("_") and (name == "close" or not hasattr(AnyWidget, name))
    }


def _comment(owner: type, name: str) -> str:
    comments = ModuleAnalyzer.for_module(owner.__module__).find_attr_docs()
    if (owner.__name__, name) not in comments:
        _warn(f"{owner.__name__}.{name} has no #: comment")
    return " ".join(comments.get((owner.__name__, name), []))


def _spelt_out(target: Any) -> inspect.Signature | None:
    """The signature of a callable that lists every setting as a keyword."""
    function = target.__init__ if inspect.isclass(target) else target
    return getattr(function, "__signature__", None) if inspect.isfunction(function) else None


def _short_signature(
    app: Sphinx, what: str, name: str, target: Any, options: Any, text: str | None, result: Any
) -> tuple[str | None, str | None]:
    if signature := _spelt_out(target):
        kept = [
            each.replace(annotation=each.empty)
            for each in signature.parameters.values()
            if each.name != "self" and (each.kind != each.KEYWORD_ONLY or each.name in ARGUMENTS)
        ]
        settings = inspect.Parameter("settings", inspect.Parameter.VAR_KEYWORD)
        text = str(inspect.Signature([*kept, settings]))
    returned = inspect.isfunction(target) and target.__annotations__.get("return")
    is_ours = inspect.isclass(returned) and returned.__module__.startswith("pcpwidget.")
    return text, returned.__name__ if is_ours else None


def _docstring_as_rst(
    app: Sphinx, what: str, name: str, target: Any, options: Any, lines: list[str]
) -> None:
    if not any(lines):
        _warn(f"{name} has no docstring")
    start = lines.index("Examples") if "Examples" in lines else len(lines)
    text, examples = lines[:start], lines[start:]
    if _spelt_out(target) and "Other Parameters" in text:
        # The list of settings that `help` shows has a section of its own here.
        text = text[: text.index("Other Parameters")]
    lines[:] = [*map(_rst, text), *examples]


def _rst(text: str) -> str:
    """Docstrings are plain text, with code in single backticks."""
    parts = text.split("`")
    parts[::2] = (re.sub(r"([|*_\\])", r"\\\1", plain) for plain in parts[::2])
    parts[1::2] = (f"``{code}``\\ " for code in parts[1::2])
    return "".join(parts).removesuffix("\\ ")


def _check_every_name(app: Sphinx, env: BuildEnvironment) -> None:
    for name in pcp.__all__:
        if f"pcpwidget.{name}" not in env.domains.python_domain.objects:
            _warn(f"pcpwidget.{name} is on no page of docs/site/reference")
