import pytest
from support.bridge import Bridge
from support.gestures import Plot


@pytest.fixture
def new_bridge(new_page):
    bridges = []

    def open_bridge(**options):
        bridges.append(Bridge(new_page(**{"reduced_motion": "reduce", **options})))
        return bridges[-1]

    yield open_bridge
    for each in bridges:
        each.close()


@pytest.fixture
def bridge(new_bridge):
    return new_bridge()


@pytest.fixture
def show(bridge):
    return bridge.show


@pytest.fixture
def open_saved(new_page, tmp_path):
    requests = []

    def open_page(widget):
        path = tmp_path / "plot.html"
        widget.save(path)
        page = new_page(offline=True, reduced_motion="reduce")
        page.on("request", lambda request: requests.append(request.url))
        page.goto(path.as_uri())
        saved = Plot(page, page.locator(".pcpwidget"))
        saved.drawn()
        return saved

    yield open_page
    assert all(url.startswith(("file:", "blob:")) for url in requests)
