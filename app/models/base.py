"""What every table shares."""

from datetime import UTC, datetime
from typing import Any, ClassVar

from sqlalchemy import JSON, DateTime, Dialect, ForeignKey, MetaData, String, TypeDecorator
from sqlalchemy.orm import DeclarativeBase, Mapped, mapped_column

from app.vocabulary import (
    AccountKind,
    AreaKind,
    Category,
    ChosenBy,
    Group,
    HospitalStatus,
    HotZone,
    IncidentKind,
    InvitedRole,
    Method,
    Outcome,
    Role,
)

#: An undo deletes rows and can put them back, so SQLite must never give their ids to new ones.
KEEP_IDS = {"sqlite_autoincrement": True}


class UtcTime(TypeDecorator[datetime]):
    """Stored in UTC and always read back aware, which SQLite does not do by itself."""

    impl = DateTime
    cache_ok = True

    def process_bind_param(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.astimezone(UTC).replace(tzinfo=None)

    def process_result_value(self, value: datetime | None, dialect: Dialect) -> datetime | None:
        return None if value is None else value.replace(tzinfo=UTC)


class Base(DeclarativeBase):
    metadata = MetaData(
        naming_convention={
            "ix": "ix_%(table_name)s_%(column_0_N_name)s",
            "uq": "uq_%(table_name)s_%(column_0_N_name)s",
            "ck": "ck_%(table_name)s_%(constraint_name)s",
            "fk": "fk_%(table_name)s_%(column_0_name)s",
            "pk": "pk_%(table_name)s",
        }
    )
    type_annotation_map: ClassVar[dict[Any, Any]] = {
        datetime: UtcTime,
        list[int]: JSON,
        list[str]: JSON,
        dict[str, Any]: JSON,
        list[dict[str, Any]]: JSON,
        **dict.fromkeys(
            (
                AccountKind,
                AreaKind,
                HotZone,
                Category,
                ChosenBy,
                Group,
                HospitalStatus,
                IncidentKind,
                InvitedRole,
                Method,
                Outcome,
                Role,
            ),
            String,
        ),
    }


class Row(Base):
    __abstract__ = True
    __table_args__: Any = KEEP_IDS

    id: Mapped[int] = mapped_column(primary_key=True, sort_order=-2)


class IncidentRow(Row):
    """A row that belongs to one incident."""

    __abstract__ = True

    incident_id: Mapped[int] = mapped_column(ForeignKey("incidents.id"), index=True, sort_order=-1)
