"""Read-only copies of rows, which belong to no session and are many times quicker to read."""

from collections.abc import Iterator, Mapping
from functools import cache, cached_property
from typing import Any, TypeVar, cast

from sqlalchemy import ColumnElement, Executable, Select, bindparam, inspect, select
from sqlalchemy.orm import MANYTOONE, Session

from app.models import Base, IncidentRow, LogEntry, Row

R = TypeVar("R", bound=Row)
Values = dict[str, Any]
#: By model, then by id, in order of id.
Tables = dict[type[Row], dict[int, Any]]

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


class PlainRow:
    __slots__ = ()


@cache
def columns(model: type[Row]) -> dict[str, Any]:
    return {each.key: each.columns[0] for each in inspect(model).column_attrs}


@cache
def links(model: type[Row]) -> dict[str, tuple[str, type[Row]]]:
    """By attribute, the column that holds another row's id, and that row's model."""
    return {
        each.key: (next(iter(each.local_columns)).name, each.mapper.class_)
        for each in inspect(model).relationships
        if each.direction is MANYTOONE
    }


@cache
def _derived(model: type[Row]) -> dict[str, Any]:
    """The model's properties, in the order they are written. A copy works each out once."""
    return {
        name: value.fget if isinstance(value, property) else value.func
        for name, value in vars(model).items()
        if isinstance(value, property | cached_property)
    }


@cache
def _plain_class(model: type[Row]) -> type[PlainRow]:
    slots = (*columns(model), *links(model), *_derived(model))
    return type(model.__name__, (PlainRow,), {"__slots__": slots, "__tablename__": model.__tablename__})


def query(model: type[Row]) -> Select[*tuple[Any, ...]]:
    return select(*columns(model).values())


def run(session: Session, model: type[Row], statement: Executable, **parameters: Any) -> Iterator[Values]:
    """`statement` is built on `query(model)`."""
    names = tuple(columns(model))
    return (dict(zip(names, row, strict=True)) for row in session.connection().execute(statement, parameters))


def read(session: Session, model: type[Row], *where: ColumnElement[bool]) -> Iterator[Values]:
    return run(session, model, query(model).where(*where).order_by(model.id))


@cache
def _by_id(model: type[Row]) -> Executable:
    return query(model).where(columns(model)["id"].in_(bindparam("ids", expanding=True)))


def read_by_id(session: Session, model: type[Row], ids: list[int]) -> Iterator[Values]:
    return run(session, model, _by_id(model), ids=ids)


def defaults(model: type[Row]) -> Values:
    """For the columns that a row lacks in the log, because they are unlogged or were added since."""
    given = {name: column.default for name, column in columns(model).items()}
    return {
        name: default and (default.arg(None) if default.is_callable else default.arg)
        for name, default in given.items()
    }


def values_of(model: type[Row], row: object) -> Values:
    return {name: getattr(row, name) for name in columns(model)}


def make(model: type[R], values: Mapping[str, Any], tables: Tables, **known: Any) -> R:
    """`tables` must already hold the rows that it links to. `known` gives properties ready made."""
    row = _plain_class(model)()
    for name, value in values.items():
        setattr(row, name, value)
    for name, (column, other) in links(model).items():
        setattr(row, name, tables[other].get(values[column]))
    for name, derive in _derived(model).items():
        setattr(row, name, known[name] if name in known else derive(row))
    return cast(R, row)
