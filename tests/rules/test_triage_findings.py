import json

import pytest
from pydantic import ValidationError

from app.schemas.findings import Findings


def test_given_keeps_false_and_zero_and_drops_what_was_not_checked():
    findings = Findings(walking=False, respiratory_rate=0, pulse=None, cap_refill_seconds=2.5)
    assert (
        json.dumps(findings.given()) == '{"walking": false, "respiratory_rate": 0, "cap_refill_seconds": 2.5}'
    )


def test_every_finding_is_optional_and_described():
    assert Findings().given() == {}
    assert all(field.description for field in Findings.model_fields.values())


@pytest.mark.parametrize(
    ("name", "value"),
    [
        ("walks", True),
        ("walking", "yes"),
        ("walking", 1),
        ("avpu", "pain"),
        ("respiratory_rate", True),
        ("respiratory_rate", "20"),
        ("respiratory_rate", -1),
        ("respiratory_rate", 151),
        pytest.param("respiratory_rate", 10**400, id="respiratory_rate-huge"),
        ("respiratory_rate", float("nan")),
        ("cap_refill_seconds", False),
        ("cap_refill_seconds", -0.1),
        ("cap_refill_seconds", float("inf")),
    ],
)
def test_a_bad_finding_is_refused_by_name(name, value):
    with pytest.raises(ValidationError) as refusal:
        Findings.model_validate({name: value})
    assert [error["loc"] for error in refusal.value.errors()] == [(name,)]
