"""Reading units as they are typed in one box."""

import pytest

from app.rules.unit_names import read_units
from tests.support.scenes import PLANS

ALS, BLS = "als_ambulance", "bls_ambulance"


@pytest.mark.parametrize(
    ("plan", "text", "expected"),
    [
        ("houston", "M12, M33, A8", [("Medic 12", ALS), ("Medic 33", ALS), ("Amb 8", BLS)]),
        ("houston", "m12 m-33 and a 8.", [("Medic 12", ALS), ("Medic 33", ALS), ("Amb 8", BLS)]),
        ("houston", "M12; Medic 12,, m12", [("Medic 12", ALS)]),
        (
            "houston",
            "B2, E4, Life Flight 1",
            [("Bus 2", "bus"), ("Engine 4", "engine"), ("Life Flight 1", "helicopter")],
        ),
        ("pierce", "A8", [("Aid 8", BLS)]),
        ("birmingham", "Rescue 5, R6, 714", [("Rescue 5", None), ("R6", None), ("714", None)]),
        ("houston", " , ", []),
    ],
)
def test_a_prefix_gives_the_kind_only_where_it_is_plain(plan, text, expected):
    assert [(each.call_sign, each.kind) for each in read_units(PLANS[plan], text)] == expected


@pytest.mark.parametrize(
    ("typed", "listed", "kind", "same"),
    [
        ("A6", "Ambulance 6", BLS, True),
        ("A6", "Aid 6", BLS, True),
        ("Amb 6", "Aid 6", BLS, False),
        ("M012", "Medic 12", ALS, True),
        ("M10", "Medic 1", ALS, False),
        ("Bus 2", "B2", "bus", True),
        ("Bus 2", "B2", "chief", False),
    ],
)
def test_a_typed_unit_is_one_that_is_listed_only_if_it_is_the_same_unit(typed, listed, kind, same):
    (name,), (other,) = (read_units(PLANS["houston"], each) for each in (typed, listed))
    assert name.answers_to(other, kind) == same
