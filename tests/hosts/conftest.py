import pytest
from support.loopback import confined_chromium
from support.servers import Server


@pytest.fixture(scope="module")
def browser():
    with confined_chromium() as launched:
        yield launched


@pytest.fixture(scope="module")
def server(tmp_path_factory):
    with Server(tmp_path_factory.mktemp("lab")).jupyter() as running:
        yield running
