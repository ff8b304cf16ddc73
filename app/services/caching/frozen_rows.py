"""Read-only copies of rows. They belong to no session, so threads share them, and they are quick to read.

A frozen row is an instance of its model, with all of the model's methods. Setting anything on it is an error.
"""

from collections.abc import Callable, Iterator, Mapping
from functools import cache, cached_property
from typing import Any, TypeVar

from sqlalchemy import JSON, ColumnElement, Executable, Select, bindparam, inspect, select
from sqlalchemy.orm import MANYTOONE, Session

from app.models import Row
from app.services.caching.frozen_values import freeze, refuse_change
from app.services.storage.tables import columns

R = TypeVar("R", bound=Row)
#: One row's columns, by attribute name.
Values = dict[str, Any]
#: Frozen rows by model and then by id, in order of id.
Tables = Mapping[type[Row], Mapping[int, Any]]


class FrozenRow:
    __slots__ = ()
    __setattr__ = __delattr__ = refuse_change


@cache
def links(model: type[Row]) -> dict[str, tuple[str, type[Row]]]:
    """For each attribute that leads to another row: the column that holds its id, and its model."""
    return {
        each.key: (next(iter(each.local_columns)).name, each.mapper.class_)
        for each in inspect(model).relationships
        if each.direction is MANYTOONE
    }


@cache
def _properties(model: type[Row]) -> dict[str, Callable[[Any], Any]]:
    """In the order that they are written, so each one may use those above it."""
    return {
        name: value.func if isinstance(value, cached_property) else value.__get__
        for name, value in vars(model).items()
        if isinstance(value, property | cached_property)
    }


@cache
def _json_columns(model: type[Row]) -> frozenset[str]:
    return frozenset(name for name, column in columns(model).items() if isinstance(column.type, JSON))


@cache
def _frozen_class(model: type[Row]) -> type[Any]:
    """A subclass that SQLAlchemy does not map, with a plain slot for each column, link and property."""
    slots = (*columns(model), *links(model), *_properties(model))
    return type(f"Frozen{model.__name__}", (FrozenRow, model), {"__abstract__": True, "__slots__": slots})


def frozen_row(model: type[R], values: Mapping[str, Any], tables: Tables, **known: Any) -> R:
    """`tables` must already hold the rows that this one links to.

    The model's properties are computed here, once, except for those that are given in `known`.
    """
    row: R = object.__new__(_frozen_class(model))
    fill, json_columns = object.__setattr__, _json_columns(model)
    for name, value in values.items():
        fill(row, name, freeze(value) if name in json_columns else value)
    for name, (column, other) in links(model).items():
        fill(row, name, tables[other].get(values[column]))
    for name, compute in _properties(model).items():
        fill(row, name, known[name] if name in known else compute(row))
    return row


def values_of(model: type[Row], row: object) -> Values:
    return {name: getattr(row, name) for name in columns(model)}


def defaults(model: type[Row]) -> Values:
    """For the columns that a row lacks in the log, because they are not logged or were added later."""
    given = {name: column.default for name, column in columns(model).items()}
    return {
        name: default and (default.arg(None) if default.is_callable else default.arg)
        for name, default in given.items()
    }


def query(model: type[Row]) -> Select[*tuple[Any, ...]]:
    """Selects a model's columns as plain values, which the session does not track."""
    return select(*columns(model).values())


def run(session: Session, model: type[Row], statement: Executable, **parameters: Any) -> Iterator[Values]:
    """`statement` must be built on `query(model)`."""
    names = tuple(columns(model))
    return (dict(zip(names, row, strict=True)) for row in session.connection().execute(statement, parameters))


def read(session: Session, model: type[Row], *where: ColumnElement[bool]) -> Iterator[Values]:
    return run(session, model, query(model).where(*where).order_by(model.id))


@cache
def _by_id(model: type[Row]) -> Executable:
    return query(model).where(columns(model)["id"].in_(bindparam("ids", expanding=True)))


def read_by_id(session: Session, model: type[Row], ids: list[int]) -> Iterator[Values]:
    return run(session, model, _by_id(model), ids=ids)
