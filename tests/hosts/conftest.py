import pytest
from support.loopback import confined_chromium


@pytest.fixture(scope="module")
def browser():
    with confined_chromium() as launched:
        yield launched
