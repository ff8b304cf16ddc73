"""A plan is data: an invented one works with no change to the code."""

import re
from html import unescape

from app.plans import builtin_plans
from tests.support.driving import ok
from tests.support.plan_samples import INVENTED, ROOT, upload

WORDS = {
    "command": ("Grade I", "Stretcher launch", "Shore party", "Shore is clear", "Quarter-hour signal"),
    "dispatch": ("Stretcher launch", "Wake the coxswain", "Turn the ferry back"),
    "triage": ("Chalk the color on the lifejacket",),
    "chart": ("Harbour Warden", "Beach Sorter", "Marine band"),
    "register": ("Muster roll",),
    "plan": ("Read the tide table", "Souls aboard", "Mainland Bed Bureau", "Outer mooring"),
}


def test_an_invented_plan_runs_from_grade_five_up_to_grade_one_in_its_own_words(admin, open_incident):
    ok(upload(admin, INVENTED.read_bytes()))
    incident = open_incident("skerry", estimated_patients=4)
    assert incident.get()["suggested_level"] == "V"

    incident.post("/level", level="V")
    incident.patch("", estimated_patients=60)
    assert any("Grade I" in text for text in incident.alerts("command"))
    incident.post("/level", level="I")

    asked = sorted((each["kind"], each["quantity"]) for each in incident.get("/requests"))
    assert asked == [("launch", 1), ("launch", 8), ("shore_party", 4)]
    load = incident.load(
        incident.unit("launch"), [incident.patient("red") for _ in range(2)], incident.hospital()
    )
    assert len(load["patient_ids"]) == 2
    for board, words in WORDS.items():
        shown = unescape(admin.get(f"/incidents/{incident.id}/{board}").text)
        assert [word for word in words if word not in shown] == [], board


def test_no_code_or_template_names_a_plan():
    names = {name for plan in builtin_plans().values() for name in (plan.id, plan.control_name)}
    pattern = re.compile(rf"(?<![a-z])({'|'.join(names)})(?![a-z])", re.IGNORECASE)
    files = [
        path
        for folder in ("app", "templates", "static")
        for path in (ROOT / folder).rglob("*")
        if path.is_file()
        and path.suffix not in (".toml", ".pyc")
        and "vendor" not in path.relative_to(ROOT).parts
    ]
    assert len(files) > 100
    assert [
        path for path in files if pattern.search(f"{path.name} {path.read_text('utf-8', 'replace')}")
    ] == []
