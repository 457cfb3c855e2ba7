import os
from pathlib import Path

import pandas as pd
import pytest

from pcpwidget.ordering import registry as method_registry
from pcpwidget.weighting import registry as measure_registry

ROOT = Path(__file__).parent.parent
pytest_plugins = ["support.fixtures"]


@pytest.fixture(autouse=True)
def own_registries(monkeypatch):
    """What a test registers is gone after it."""
    monkeypatch.setattr(measure_registry, "_MEASURES", dict(measure_registry._MEASURES))
    monkeypatch.setattr(method_registry, "_METHODS", dict(method_registry._METHODS))


@pytest.fixture(scope="session")
def shared_data():
    """Reads one of the public data sets, which do not ship with the project."""
    folder = Path(os.environ.get("PCPWIDGET_DATA", ROOT.parent / "shared" / "data"))

    def read(name, **options):
        if not (folder / name).exists():
            pytest.skip(f"{name} is not in {folder}; set PCPWIDGET_DATA to the data folder")
        return pd.read_csv(folder / name, **options)

    return read


@pytest.fixture(scope="module")
def browser():
    """One for a module: Playwright's event loop would disturb tests that run their own."""
    from support.chromium import chromium  # The mathematics is also tested without Playwright.

    with chromium("--js-flags=--expose-gc") as launched:
        yield launched


@pytest.fixture
def new_page(browser):
    """Opens pages, and fails the test if our code throws in one."""
    contexts, errors = [], []

    def open_page(width=1100, height=900, **options):
        size = {"width": width, "height": height}
        contexts.append(browser.new_context(viewport=size, **options))
        page = contexts[-1].new_page()
        page.on("pageerror", lambda error: errors.append(error.stack or ""))
        return page

    yield open_page
    for context in contexts:
        context.close()
    # Widgets load from blob URLs; a host's own errors are not ours.
    assert not [error for error in errors if "blob:" in error or "file:" in error]
