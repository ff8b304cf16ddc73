"""A small plan file to vary, and ways to submit it."""

from pathlib import Path

import pytest

from app.plans import PlanError, read_plan

ROOT = Path(__file__).resolve().parents[2]
INVENTED = ROOT / "tests/plans/skerry.toml"
FILE = """\
id = "canon"
name = "Cañon County’s plan"

[[levels]]
id = "1"
label = "Level 1"
min_patients = 5
max_patients = 10
resources = { engine = 2 }
notifications = ["Page the chief"]

[[levels]]
id = "2"
label = "Level 2"
min_patients = 11
notifications = ["Open the EOC"]
"""


def read(text):
    return read_plan(text.encode())


def refusal(data):
    with pytest.raises(PlanError) as error:
        read_plan(data)
    return str(error.value)


def upload(client, text, **options):
    data = text if isinstance(text, bytes) else text.encode()
    return client.post("/api/v1/plans", files={"file": ("plan.toml", data)}, **options)
