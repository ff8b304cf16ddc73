"""Kills the server with SIGKILL, again and again, while clients write and retry. Then audits the record.

    python -m benchmarks.kills [--kills 50] [--clients 8] [--database-url URL]

Each server is forked from this process, which has prepared the application and holds no connection.
"""

import argparse
import multiprocessing
import random
import sys
import time
import uuid
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from datetime import UTC, datetime
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any
from urllib.parse import unquote

import httpx
import uvicorn
from fastapi.routing import iter_route_contexts
from sqlalchemy import select, text

from app.database import Database
from app.models import LogEntry, Patient
from app.schemas.access import TokenIn
from app.server import create_app, listen, tune_garbage_collection
from app.services.access import accounts
from app.services.secrets import new_secret
from app.settings import Settings

PATIENCE_SECONDS = 60
COLOURS = ("red", "yellow", "green")


@dataclass(frozen=True)
class Acknowledged:
    sequence: int
    summary: str
    body: Any
    #: When the try that was answered began, unless it was the first.
    retried_at: datetime | None


class Load:
    """Clients, in a process of their own. Each sends a write again, under its key, until it is answered."""

    def __init__(self, context: Any, url: str, token: str, clients: int) -> None:
        self._url, self._token, self._clients = url, token, clients
        self._count, self._stop, self._results = context.Value("i"), context.Event(), context.Queue()
        self._process = context.Process(target=self._run, daemon=True)
        self._process.start()

    def wait_for(self, more: int) -> None:
        wanted, deadline = self._count.value + more, time.monotonic() + PATIENCE_SECONDS
        while self._count.value < wanted:
            if time.monotonic() > deadline or not self._process.is_alive():
                sys.exit("The clients are getting no answers.")
            time.sleep(0.002)

    def finish(self) -> list[Acknowledged]:
        self._stop.set()
        return self._results.get(timeout=PATIENCE_SECONDS)

    def _run(self) -> None:
        self._heard: list[Acknowledged] = []
        headers = {"Authorization": f"Bearer {self._token}"}
        with httpx.Client(base_url=self._url, headers=headers, timeout=30, trust_env=False) as self._http:
            incident = self._write("/incidents", name="Kills", plan="kitsap")
            with ThreadPoolExecutor(self._clients) as pool:
                list(pool.map(self._triage, [f"/incidents/{incident['id']}/patients"] * self._clients))
        self._results.put(self._heard)

    def _triage(self, patients: str) -> None:
        """With no tag, only the key stands between a retry and a second patient."""
        while not self._stop.is_set():
            first, second = random.sample(COLOURS, 2)
            patient = self._write(patients, category=first)
            self._write(f"{patients}/{patient['id']}/triage", category=second)

    def _write(self, path: str, **body: object) -> Any:
        key, retried_at = {"Idempotency-Key": str(uuid.uuid4())}, None
        deadline = time.monotonic() + PATIENCE_SECONDS
        while time.monotonic() < deadline:
            try:
                answer = self._http.post(path, json=body, headers=key).raise_for_status()
            except httpx.TransportError:
                time.sleep(0.01)
                retried_at = datetime.now(UTC)
                continue
            sequence, summary = int(answer.headers["MCI-Sequence"]), unquote(answer.headers["MCI-Summary"])
            self._heard.append(Acknowledged(sequence, summary, answer.json(), retried_at))
            with self._count.get_lock():
                self._count.value += 1
            return answer.json()
        raise TimeoutError(f"{path} was never answered.")


def audit(database: Database, heard: list[Acknowledged]) -> dict[str, int]:
    """Counts of faults. Every write was retried until answered, so the log must hold these and no others."""
    with database.read() as session:
        log = {each.sequence: each.summary for each in session.scalars(select(LogEntry))}
        stored = {each.id: each.category for each in session.scalars(select(Patient))}
        sqlite = database.engine.name == "sqlite"
        damaged = sqlite and session.scalar(text("PRAGMA integrity_check")) != "ok"
    answered = Counter(each.sequence for each in heard)
    on_patients = sorted((each for each in heard if "category" in each.body), key=lambda each: each.sequence)
    told = {each.body["id"]: each.body["category"] for each in on_patients}
    return {
        "lost": sum(log.get(each.sequence) != each.summary for each in heard) + len(heard) - len(answered),
        "recorded twice": len(log.keys() - answered.keys()),
        "gaps in the log": max(log) - len(log),
        "patients wrong": len({patient for patient, _ in stored.items() ^ told.items()}),
        "damaged files": int(damaged),
    }


def describe(database: Database, heard: list[Acknowledged]) -> str:
    with database.read() as session:
        recorded = {each.sequence: each.recorded_at for each in session.scalars(select(LogEntry))}
    retried = [(recorded.get(each.sequence), each.retried_at) for each in heard if each.retried_at]
    early = sum(bool(at and at < retried_at) for at, retried_at in retried)
    return f"{len(heard)} acknowledged, {len(retried)} of them on a retry, {early} of those already committed"


def prepare(settings: Settings, token: str) -> None:
    database = Database(settings)
    database.migrate()
    with database.write() as session:
        if session.scalar(select(LogEntry.id).limit(1)):
            sys.exit("This database holds incidents. Give an empty one.")
        accounts.create_token(session, entry=TokenIn(name="Kills", kind="administrator"), secret=token)
    database.close()


def under_fire(settings: Settings, token: str, kills: int, clients: int) -> list[Acknowledged]:
    context, app = multiprocessing.get_context("fork"), create_app(settings)
    list(iter_route_contexts(app.routes))
    tune_garbage_collection()
    config = uvicorn.Config(app, log_level="warning")
    config.load()
    with listen("127.0.0.1", 0) as listener:
        load = Load(context, f"http://127.0.0.1:{listener.getsockname()[1]}/api/v1", token, clients)
        for life in range(kills + 1):
            server = context.Process(target=uvicorn.Server(config).run, args=([listener],), daemon=True)
            server.start()
            try:
                load.wait_for(random.randint(clients, 3 * clients))
                time.sleep(random.uniform(0, 0.03))  # So that the kill falls at any point of a write.
                heard = load.finish() if life == kills else []
            finally:
                server.kill()
                server.join()
    return heard


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("--kills", type=int, default=50)
    parser.add_argument("--clients", type=int, default=8)
    parser.add_argument("--database-url", help="An empty PostgreSQL database. The default is SQLite.")
    options = parser.parse_args()
    if options.kills < 0 or options.clients < 1:
        parser.error("Give 0 or more kills, and 1 or more clients.")
    with TemporaryDirectory() as folder:
        settings, token = Settings(data_dir=Path(folder), database_url=options.database_url), new_secret()
        prepare(settings, token)
        heard = under_fire(settings, token, options.kills, options.clients)
        database = Database(settings)
        faults = audit(database, heard)
        print(f"{options.kills} kills, {options.clients} clients: {describe(database, heard)}")
        print(", ".join(f"{count} {name}" for name, count in faults.items()))
        database.close()
    sys.exit(any(faults.values()))


if __name__ == "__main__":
    main()
