"""The scenarios that are shipped, and reading an agency's own."""

import tomllib
from functools import cache
from pathlib import Path

from pydantic import ValidationError
from pydantic_core import ErrorDetails

from app.schemas.drills import DrillIn, ScenarioOut
from app.services.drills.scenario import Scenario
from app.services.errors import Invalid

MOST_PROBLEMS = 5


def _describe(problem: ErrorDetails) -> str:
    place = " ".join(str(part + 1 if isinstance(part, int) else part) for part in problem["loc"])
    cause = "No such key" if problem["type"] == "extra_forbidden" else problem["msg"]
    return f"{place or 'The scenario'}: {cause.removeprefix('Value error, ')}."


def parse(text: str) -> Scenario:
    try:
        return Scenario.model_validate(tomllib.loads(text.removeprefix("\ufeff")))
    except ValidationError as error:
        raise Invalid("scenario_file", " ".join(map(_describe, error.errors()[:MOST_PROBLEMS]))) from error
    except (ValueError, RecursionError) as error:
        raise Invalid("scenario_file", f"This is not a TOML file: {error}.") from error


@cache
def builtin_scenarios() -> dict[str, Scenario]:
    files = sorted((Path(__file__).parent / "builtin").glob("*.toml"))
    return {each.stem: parse(each.read_text(encoding="utf-8")) for each in files}


def listing() -> list[ScenarioOut]:
    return [
        ScenarioOut(
            id=key,
            name=each.name,
            briefing=each.waves[0].news,
            patients=each.patient_count,
            minutes=each.minutes,
        )
        for key, each in builtin_scenarios().items()
    ]


def chosen(order: DrillIn) -> Scenario:
    if order.scenario_file is not None:
        return parse(order.scenario_file)
    if order.scenario not in builtin_scenarios():
        raise Invalid("scenario", f"Choose one of {', '.join(builtin_scenarios())}, or send a scenario file.")
    return builtin_scenarios()[order.scenario]
