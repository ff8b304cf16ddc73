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
