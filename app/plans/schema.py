"""A whole plan, whose parts have been checked against each other."""

from typing import Self

from pydantic import model_validator

from app.plans.checks import band_problems, unknown_names
from app.plans.contents import PlanContents
from app.plans.procedure_checks import procedure_problems


class Plan(PlanContents):
    @model_validator(mode="after")
    def _parts_agree(self) -> Self:
        if problems := [*band_problems(self.levels), *unknown_names(self), *procedure_problems(self)]:
            raise ValueError("\n".join(problems))
        return self
