import re

import pytest
from alembic.autogenerate import compare_metadata
from alembic.migration import MigrationContext
from sqlalchemy import create_engine, text

from app.database import Database
from app.models import Base
from app.settings import Settings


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
            name: {clause.strip() for clause in re.split(r"[,\n]", sql)} - {""}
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
