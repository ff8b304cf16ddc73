"""A PostgreSQL of the tests' own, on loopback, in a temporary folder."""

import os
import shutil
import signal
import socket
import subprocess
import time
from itertools import count
from pathlib import Path
from tempfile import mkdtemp

try:
    import psycopg
except ImportError:
    psycopg = None

#: Every commit waits for the disk, so a test's database is kept in memory where the system offers that.
MEMORY = "/dev/shm"
#: Room for the tables and the write-ahead log. A container's /dev/shm is often smaller.
ROOM = 512 * 2**20
OPTIONS = {"listen_addresses": "127.0.0.1", "unix_socket_directories": "", "fsync": "off", "jit": "off"}

_EMPTY = """
    SET session_replication_role = replica;
    DO $$ DECLARE name text; BEGIN
        FOR name IN SELECT tablename FROM pg_tables WHERE schemaname = 'public' LOOP
            CONTINUE WHEN name = 'alembic_version';
            EXECUTE format('DELETE FROM %I', name);
        END LOOP;
        PERFORM setval(oid, 1, false) FROM pg_class WHERE relkind = 'S';
    END $$
"""


class Unavailable(Exception):
    pass


def programs():
    """The folder of `initdb` and the rest. Debian keeps them off the path."""
    debian = sorted(Path("/usr/lib/postgresql").glob("*/bin/initdb"), key=lambda each: float(each.parts[-3]))
    found = shutil.which("initdb") or (debian[-1] if debian else None)
    if found is None or os.name != "posix":
        raise Unavailable("PostgreSQL's initdb was not found. Install Debian's postgresql, or the like.")
    return Path(found).resolve().parent


def free_port():
    with socket.create_server(("127.0.0.1", 0)) as probe:
        return probe.getsockname()[1]


class Postgres:
    def __init__(self):
        if psycopg is None:
            raise Unavailable("psycopg is not installed. Run scripts/setup dev.")
        self.programs, self.port, self._numbers = programs(), free_port(), count(1)
        roomy = os.access(MEMORY, os.W_OK) and shutil.disk_usage(MEMORY).free > ROOM
        self.folder = mkdtemp(prefix="mci-postgres-", dir=MEMORY if roomy else None)
        # PostgreSQL refuses to run as root.
        self._as = {"cwd": self.folder} | ({"user": "nobody"} if os.geteuid() == 0 else {})
        if "user" in self._as:
            shutil.chown(self.folder, "nobody")
        command = [self.programs / "initdb", "-D", "data", "-U", "mci", "-A", "trust", "-E", "UTF8", "-N"]
        # An agency's database sorts as a dictionary does, and not by code point as SQLite does.
        for locale in (["--locale-provider=icu", "--icu-locale=en-US"], []):
            made = subprocess.run([*command, "--no-locale", *locale], capture_output=True, **self._as)
            if made.returncode == 0:
                return
        shutil.rmtree(self.folder)
        raise Unavailable(f"PostgreSQL's initdb failed: {made.stderr.decode(errors='replace')}")

    def url(self, name="postgres"):
        return f"postgresql://mci@127.0.0.1:{self.port}/{name}"

    def connect(self, name="postgres"):
        return psycopg.connect(self.url(name), autocommit=True)

    def start(self):
        options = [f"--{name}={value}" for name, value in (OPTIONS | {"port": self.port}).items()]
        log = Path(self.folder) / "log"
        with log.open("a") as output:
            command = [self.programs / "postgres", "-D", "data", *options]
            self._process = subprocess.Popen(command, stdout=output, stderr=output, **self._as)
        deadline = time.monotonic() + 60
        while True:
            try:
                return self.connect().close()
            except psycopg.OperationalError:
                assert self._process.poll() is None and time.monotonic() < deadline, log.read_text()
                time.sleep(0.05)

    def stop(self):
        """As a crash would: connections are cut, and the next start recovers."""
        self._process.send_signal(signal.SIGQUIT)
        self._process.wait(30)

    def create(self):
        """Gives the name of a new, empty database."""
        name = f"mci_{next(self._numbers)}"
        with self.connect() as connection:
            connection.execute(f"CREATE DATABASE {name}")
        return name

    def empty(self, name):
        """Removes every row and numbers from 1 again, in a fraction of the time that TRUNCATE takes."""
        with self.connect(name) as connection:
            connection.execute(_EMPTY)

    def drop(self, name):
        with self.connect() as connection:
            connection.execute(f"DROP DATABASE {name} WITH (FORCE)")

    def close(self):
        self.stop()
        shutil.rmtree(self.folder)
