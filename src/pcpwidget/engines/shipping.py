"""Sending a function of ours to workers that have numpy and pyarrow, but maybe not pcpwidget."""

import io
import sys
import zipfile
from collections.abc import Callable
from dataclasses import replace
from functools import cache
from pathlib import Path
from typing import Any

from ..rows.filters import Condition
from ..scales.scale import Scale
from ..table import Column

_PACKAGE = Path(__file__).parents[1]
_PACKAGES = ("table", "scales", "rows", "engines", "weighting", "analysis", "geometry")
_NEEDED = ("*.py", *(f"{package}/**/*.py" for package in _PACKAGES))


def shipped(function: Callable[..., Any], cloudpickle: Any) -> Callable[..., Any]:
    """Wrap a function so that the engine's `cloudpickle` sends it with pcpwidget's source.

    The sample's values are left out of the columns, scales and conditions that it refers to.
    """

    class WithoutRows(cloudpickle.Pickler):  # type: ignore[misc]
        def reducer_override(self, value: Any) -> Any:
            state = _state_without_rows(value)
            if state is None:
                return super().reducer_override(value)
            return object.__new__, (type(value),), state

    stream = io.BytesIO()
    WithoutRows(stream).dump(function)
    pickled, sources, version = stream.getvalue(), _sources(), sys.modules["pcpwidget"].__version__

    # A local function is pickled by value, so it must use nothing else from this module.
    def on_worker(*arguments: Any) -> Any:
        import importlib.util
        import os
        import pickle
        import sys
        import tempfile

        if (found := importlib.import_module("numpy").__version__).startswith("1."):
            raise RuntimeError(
                f"a worker has numpy {found}, and pcpwidget needs numpy 2 or later; run "
                'pip install "numpy>=2" on every worker, or collect the table with pushdown=False'
            )
        if "pcpwidget" not in sys.modules and importlib.util.find_spec("pcpwidget") is None:
            path = os.path.join(tempfile.mkdtemp(prefix="pcpwidget-"), "pcpwidget.zip")
            with open(path, "wb") as file:
                file.write(sources)
            sys.path.append(path)
        if (found := importlib.import_module("pcpwidget").__version__) != version:
            raise RuntimeError(
                f"a worker has pcpwidget {found}, not {version}; upgrade or remove it there"
            )
        return pickle.loads(pickled)(*arguments)

    return on_worker


def _state_without_rows(value: Any) -> dict[str, Any] | None:
    """Return the state to pickle for a column, scale or condition, without its rows; else None."""
    if isinstance(value, Column):
        return vars(replace(value.take(slice(0)), format_1=None)) | {"extent": value.extent}
    if isinstance(value, Scale):
        # Fill the scale's caches that depend on the rows, such as its quantiles.
        value.position(value.column.values[:1])
        return {name: part for name, part in vars(value).items() if name != "packed"}
    if isinstance(value, Condition):
        return vars(value) | {"_last": None}
    return None


@cache
def _sources() -> bytes:
    """Return a zip archive of the modules that workers need."""
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED) as archive:
        for path in (path for pattern in _NEEDED for path in sorted(_PACKAGE.glob(pattern))):
            archive.writestr(path.relative_to(_PACKAGE.parent).as_posix(), path.read_bytes())
    return stream.getvalue()
