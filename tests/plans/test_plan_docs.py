import re

from app.plans import Plan, builtin_plans
from app.rules.run_cards import card
from tests.support.plan_samples import ROOT, read

GUIDE = (ROOT / "docs/plans/writing.md").read_text(encoding="utf-8")


def test_the_example_in_the_guide_is_a_working_plan():
    plan = read(re.search(r"```toml\n(.*?)```", GUIDE, re.DOTALL)[1])
    assert card(plan, "2", 45) == {"als_ambulance": 2, "bls_ambulance": 4, "strike_team": 2, "boat": 1}


def test_the_guide_names_every_key():
    schema = Plan.model_json_schema()
    keys = {key for table in (schema, *schema["$defs"].values()) for key in table.get("properties", ())}
    assert keys - set(re.findall(r"(?<=[`.])\w+(?=[`.])", GUIDE)) == set()


def test_each_built_in_plan_has_a_page():
    assert {path.stem for path in (ROOT / "docs/plans").glob("*.md")} == {"writing", *builtin_plans()}
