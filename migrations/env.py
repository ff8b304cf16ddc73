"""Runs migrations on the server's connection, or from the `alembic` command on one of its own."""

from typing import Literal

from alembic import context
from sqlalchemy import Connection

from app.database import Database
from app.models import Base
from app.models.base import UtcTime
from app.settings import Settings


def render_item(kind: str, item: object, _context: object) -> str | Literal[False]:
    """Keeps the application's own types out of migrations, which must outlive them."""
    return "sa.DateTime()" if kind == "type" and isinstance(item, UtcTime) else False


def run(connection: Connection) -> None:
    context.configure(
        connection, target_metadata=Base.metadata, render_as_batch=True, render_item=render_item
    )
    with context.begin_transaction():
        context.run_migrations()


if given := context.config.attributes.get("connection"):
    run(given)
else:
    with Database(Settings()).engine.begin() as own:
        run(own)
