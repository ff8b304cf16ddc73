import re

import pytest
from alembic import command
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.migration import MigrationContext
from sqlalchemy import MetaData, create_engine, text

from app.database import Database
from app.models import Base
from app.paths import MIGRATIONS
from app.settings import Settings
from tests.support.driving import Incident, ok
from tests.support.server import LiveServer


@pytest.fixture
def database(tmp_path):
    database = Database(Settings(data_dir=tmp_path, database_url=None))
    database.migrate()
    yield database
    database.close()


def definitions(engine):
    """Each table's and index's SQL, as a set of clauses, since their order means nothing."""
    query = text("SELECT name, sql FROM sqlite_master WHERE sql NOT NULL AND tbl_name != 'alembic_version'")
    with engine.connect() as connection:
        return {
            name: {clause.strip() for clause in re.split(r"[,\n]", sql.removesuffix(")"))} - {""}
            for name, sql in connection.execute(query)
        }


def test_the_migrations_make_the_tables_that_the_models_describe(database):
    with database.engine.connect() as connection:
        assert compare_metadata(MigrationContext.configure(connection), Base.metadata) == []


def test_checks_partial_indexes_and_kept_ids_match_too(database):
    fresh = create_engine("sqlite://")
    Base.metadata.create_all(fresh)
    assert definitions(database.engine) == definitions(fresh)


def test_migrating_again_changes_nothing(database):
    before = definitions(database.engine)
    database.migrate()
    assert definitions(database.engine) == before


def test_sqlite_syncs_every_commit_and_enforces_foreign_keys(database):
    with database.write() as session:
        names = ("journal_mode", "synchronous", "foreign_keys")
        assert [session.scalar(text(f"PRAGMA {name}")) for name in names] == ["wal", 2, 1]


ADDED_BY_0002 = ("name_source", "name_confirmed_at", "name_confirmed_by", "description")


def copy_to_first_release(filled, path):
    """Makes a database at migration 0001 with these rows, and the log and receipts as they were then kept."""
    config = Config()
    config.set_main_option("script_location", str(MIGRATIONS))
    engine, tables = create_engine(f"sqlite:///{path}"), MetaData()

    def old(value):
        if isinstance(value, dict):
            dropped = (*ADDED_BY_0002, "name_confirmed") if "injuries" in value else ()
            return {name: old(each) for name, each in value.items() if name not in dropped}
        return [old(each) for each in value] if isinstance(value, list) else value

    with engine.begin() as connection, filled.connect() as source:
        config.attributes["connection"] = connection
        command.upgrade(config, "0001")
        tables.reflect(connection, only=lambda name, _: name != "alembic_version")
        for table in tables.sorted_tables:
            for row in source.execute(table.select()).mappings().all():
                connection.execute(table.insert().values({name: old(each) for name, each in row.items()}))
    engine.dispose()


def test_a_database_filled_at_0001_opens_whole_and_its_entries_still_undo_and_redo(
    incident, server, tmp_path
):
    retry = {"headers": {"Idempotency-Key": "once"}, "category": "red", "tag": "A1", "name": "Test Name"}
    named = ok(incident.send("POST", "/patients", **retry))
    entered, spare = incident.sequence, incident.patient("green", tag="B2")
    incident.patch(f"/patients/{named['id']}", name="Other Name", tag="A2")
    incident.patient("yellow", tag="C3")
    incident.undo()
    state, last = incident.state(), incident.sequence
    upgraded = LiveServer(tmp_path / "old")
    upgraded.database.close()
    for file in (tmp_path / "old").glob("mci.sqlite3*"):
        file.unlink()
    copy_to_first_release(server.database.engine, tmp_path / "old" / "mci.sqlite3")
    upgraded.database.migrate()
    upgraded.start()
    try:
        old = Incident(upgraded, upgraded.client(server.token), incident.id)
        assert "description" not in old.get(f"/log?after={entered - 1}")[0]["changes"][0]["after"]
        assert old.state() == state
        assert ok(old.send("POST", "/patients", **retry)) == named
        for sequence in (last, entered + 2, entered + 1):
            undone = old.undo(sequence)
            assert old.state() != state
            redone = old.undo(undone["sequence"])
            assert old.state() == state, redone["summary"]
        old.on(named, "merge", other_id=spare["id"])
        assert old.colours() == {"red": 1}
    finally:
        upgraded.close()
