"""The tables, for code that treats them all alike."""

from functools import cache
from typing import Any

from sqlalchemy import inspect

from app.models import Base, IncidentRow, LogEntry, Row

#: By the name of its table.
MODELS: dict[str, type[Row]] = {
    mapper.class_.__tablename__: mapper.class_
    for mapper in Base.registry.mappers
    if issubclass(mapper.class_, Row)
}
#: What an incident holds besides its log. Parents come before their children.
INCIDENT_MODELS: list[type[IncidentRow]] = [
    model
    for table in Base.metadata.sorted_tables
    if (model := MODELS.get(table.name)) and issubclass(model, IncidentRow) and model is not LogEntry
]


def incident_models() -> list[type[IncidentRow]]:
    """All that an incident holds, its log too, in alphabetical order."""
    return sorted([*INCIDENT_MODELS, LogEntry], key=lambda model: model.__tablename__)


@cache
def columns(model: type[Row]) -> dict[str, Any]:
    """By the name of its attribute."""
    return {each.key: each.columns[0] for each in inspect(model).column_attrs}
