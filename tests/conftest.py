import gc

import pytest

pytest.register_assert_rewrite("tests.support")

from tests.support.driving import Incident  # noqa: E402
from tests.support.server import LiveServer  # noqa: E402


def pytest_collection_finish():
    """As in `serving_app`: the collector would otherwise search every module and test again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000, 20, 20)


@pytest.fixture
def server(tmp_path):
    server = LiveServer(tmp_path / "data")
    server.start()
    yield server
    server.close()


@pytest.fixture
def admin(server):
    return server.client(server.token)


@pytest.fixture
def open_incident(server, admin):
    return lambda plan="kitsap", **facts: Incident.open(server, admin, plan, **facts)


@pytest.fixture
def incident(open_incident):
    return open_incident()
