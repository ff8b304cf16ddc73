import pytest

from app.settings import Settings
from tests.support.device import Device
from tests.support.server import LiveServer


@pytest.fixture
def serve(tmp_path):
    """Starts a server on a data folder, or a PostgreSQL database, that is already filled."""
    started = []

    def serve(folder, url=None):
        server = LiveServer(tmp_path / f"unused-{len(started)}")
        server.settings = Settings(data_dir=folder, database_url=url)
        server.start()
        started.append(server)
        return server

    yield serve
    for server in started:
        server.close()


@pytest.fixture
def phone(incident):
    """Makes a device with an invitation of its own."""
    return lambda role="triage": Device(incident.as_role(role).client, incident.id)
