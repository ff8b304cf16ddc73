"""Comparing clocks, and correcting the server's."""

from datetime import datetime

from pydantic import AwareDatetime, Field

from app.schemas.fields import Input, Moment, Output


class ReadingIn(Input):
    device_time: AwareDatetime = Field(description="What the device's own clock says, however wrong.")


class CorrectionIn(Input):
    now: Moment | None = Field(
        None, description="The right time. Default: the phones', or else the laptop's."
    )


class ClockOut(Output):
    now: datetime = Field(description="The real time, as this incident has it.")
    laptop_ahead: int = Field(description="Seconds.")
    phones_ahead: int | None = Field(description="Seconds. Null unless most of the devices agree.")
    correction: int = Field(description="The seconds by which a correction would move the times.")
    problem: str | None
