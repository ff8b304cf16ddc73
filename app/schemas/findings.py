"""What a responder found on looking at a patient."""

from typing import Annotated, Any, Literal

from pydantic import AfterValidator, BaseModel, ConfigDict, Field


def _as_counted(number: float) -> float:
    """A rate of 18 is kept as 18, not 18.0."""
    return int(number) if number.is_integer() else number


Flag = Annotated[bool, Field(strict=True)]
Rate = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=150), AfterValidator(_as_counted)]
Seconds = Annotated[float, Field(strict=True, allow_inf_nan=False, ge=0, le=60), AfterValidator(_as_counted)]
Response = Literal["alert", "voice", "pain_appropriate", "pain_inappropriate", "unresponsive"]
RateBand = Literal["under_15", "15_to_45", "over_45"]


class Findings(BaseModel):
    """Leave out whatever was not checked. A method ignores the findings that it does not use."""

    model_config = ConfigDict(extra="forbid")

    walking: Flag | None = Field(None, description="Can walk.")
    cannot_normally_walk: Flag | None = Field(
        None, description="JumpSTART: too young to walk, or never able to. False unless sent."
    )
    breathing: Flag | None = Field(None, description="Breathing as found, before the airway is opened.")
    breathes_after_airway: Flag | None = Field(
        None,
        description="Was not breathing, and does once the airway is open (SALT: and a child has 2 breaths).",
    )
    breathes_after_rescue_breaths: Flag | None = Field(
        None, description="JumpSTART: breathes after 5 rescue breaths."
    )
    respiratory_rate: Rate | None = Field(
        None, description="Breaths a minute, as counted. Above 0 implies breathing; 0 is not breathing."
    )
    respiratory_rate_over_30: Flag | None = Field(None, description="START: the rate's band, if not counted.")
    respiratory_rate_band: RateBand | None = Field(
        None, description="JumpSTART: the rate's band, if not counted."
    )
    irregular_breathing: Flag | None = Field(
        None, description="JumpSTART: breathing is irregular. False unless sent."
    )
    pulse: Flag | None = Field(None, description="A pulse is felt: radial in START, otherwise peripheral.")
    cap_refill_seconds: Seconds | None = Field(None, description="START: capillary refill, as timed.")
    cap_refill_over_2_seconds: Flag | None = Field(
        None, description="START: the refill's band, if not timed."
    )
    follows_commands: Flag | None = Field(
        None, description="Follows simple commands. In SALT, purposeful movement counts too."
    )
    avpu: Response | None = Field(None, description="JumpSTART: the best response.")
    significant_injury: Flag | None = Field(
        None, description="JumpSTART: significant outward injury, in a child who cannot normally walk."
    )
    sick: Flag | None = Field(None, description="Sick/Not Sick: the responder judges the patient sick.")
    respiratory_distress: Flag | None = Field(None, description="SALT: in respiratory distress.")
    uncontrolled_bleeding: Flag | None = Field(
        None, description="SALT: severe bleeding goes on after the life-saving steps."
    )
    likely_to_survive: Flag | None = Field(
        None, description="SALT: likely to survive with the resources at hand."
    )
    minor_injuries_only: Flag | None = Field(None, description="SALT: has only minor injuries.")

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in self if value is not None}
