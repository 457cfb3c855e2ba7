import pytest
from support.bridge import Bridge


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
