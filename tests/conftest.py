import gc
import os
from tempfile import TemporaryDirectory

import pytest
from argon2 import PasswordHasher, profiles

pytest.register_assert_rewrite("tests.support")

from app.database import Database  # noqa: E402
from app.services.access import accounts  # noqa: E402
from app.settings import Settings  # noqa: E402
from benchmarks.fake_laptop import FakeLaptop  # noqa: E402
from tests.support import databases  # noqa: E402
from tests.support.driving import Incident  # noqa: E402
from tests.support.postgres import MEMORY, Postgres, Unavailable  # noqa: E402
from tests.support.restores import Backups  # noqa: E402
from tests.support.server import LiveServer  # noqa: E402


def pytest_addoption(parser):
    parser.addoption("--postgres", action="store_true", help="Run every API test, on PostgreSQL alone.")


def pytest_generate_tests(metafunc):
    if "backend" in metafunc.fixturenames and (chosen := databases.chosen_for(metafunc)):
        metafunc.parametrize("backend", chosen)


def pytest_collection_finish():
    """As in `serving_app`: the collector would otherwise search every module and test again and again."""
    gc.collect()
    gc.freeze()
    gc.set_threshold(20_000, 20, 20)


@pytest.fixture(scope="session", autouse=True)
def _cheap_password_hashes():
    """Still Argon2, without its deliberate cost. A server run as its own process keeps the real one."""
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(accounts, "_hasher", PasswordHasher.from_parameters(profiles.CHEAPEST))
        yield


@pytest.fixture(scope="session")
def postgres():
    try:
        cluster = Postgres()
    except Unavailable as error:
        pytest.skip(str(error))
    cluster.start()
    yield cluster
    cluster.close()


@pytest.fixture
def postgres_url(postgres):
    """An empty database, with no tables."""
    name = postgres.create()
    yield postgres.url(name)
    postgres.drop(name)


@pytest.fixture(scope="session")
def _migrated_postgres(postgres, tmp_path_factory):
    name = postgres.create()
    database = Database(Settings(data_dir=tmp_path_factory.mktemp("data"), database_url=postgres.url(name)))
    database.migrate()
    database.close()
    return name


@pytest.fixture
def backend():
    """`tests/support/databases.py` says which tests are given "postgresql" too."""
    return "sqlite"


@pytest.fixture
def _server_url(backend, request):
    if backend == "sqlite":
        return None
    cluster, name = request.getfixturevalue("postgres"), request.getfixturevalue("_migrated_postgres")
    cluster.empty(name)
    return cluster.url(name)


@pytest.fixture
def _server_folder(tmp_path):
    folder = tmp_path / "data"
    if folder.exists() or not os.access(MEMORY, os.W_OK):
        yield folder
        return
    with TemporaryDirectory(prefix="mci-test-", dir=MEMORY) as in_memory:
        folder.symlink_to(in_memory)
        yield folder


@pytest.fixture
def server(_server_folder, _server_url):
    server = LiveServer(_server_folder, _server_url)
    server.start()
    yield server
    server.close()


@pytest.fixture
def laptop():
    """Name it before `server` or `incident`, so that the server starts on it."""
    with FakeLaptop().installed() as laptop:
        yield laptop


@pytest.fixture
def backups(server, tmp_path):
    return Backups(server, tmp_path)


@pytest.fixture
def twin(server):
    """A second server on the same database."""
    twin = server.twin()
    twin.start()
    yield twin
    twin.close()


@pytest.fixture
def admin(server):
    return server.client(server.token)


@pytest.fixture
def open_incident(server, admin):
    return lambda plan="kitsap", **facts: Incident.open(server, admin, plan, **facts)


@pytest.fixture
def incident(open_incident):
    return open_incident()
