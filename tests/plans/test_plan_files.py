import codecs

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from app.plans import Plan, PlanError, builtin_plans, read_plan
from app.rules.ratios import needs
from tests.support.plan_samples import FILE, read, refusal


@pytest.mark.parametrize(
    ("mark", "encoding"),
    [
        (b"", "utf-8"),
        (codecs.BOM_UTF8, "utf-8"),
        (codecs.BOM_UTF16_LE, "utf-16-le"),
        (codecs.BOM_UTF16_BE, "utf-16-be"),
        (b"", "utf-16-le"),
        (b"", "utf-16-be"),
        (b"", "cp1252"),
    ],
)
def test_a_file_saved_by_notepad_is_read(mark, encoding):
    plan = read_plan(mark + FILE.replace("\n", "\r\n").encode(encoding))
    assert plan.name == "Cañon County’s plan"
    assert plan == read(FILE)


def test_a_level_inherits_the_notifications_below_it():
    assert read(FILE).level("2").notifications == ["Page the chief", "Open the EOC"]


def test_overriding_one_key_keeps_the_other_defaults_and_leaves_other_plans_alone():
    plan = read(FILE + "[unit_kinds.bus.vehicle]\nwalking = 60")
    assert (plan.unit_kinds["bus"].label, plan.unit_kinds["bus"].vehicle.walking) == ("Bus", 60)
    assert read(FILE).unit_kinds["bus"].vehicle.walking == 40


def test_a_plans_own_vehicle_is_listed_with_the_other_vehicles():
    boat = '[unit_kinds.boat]\nlabel = "Boat"\nvehicle = { stretchers = 1, walking = 6, max_red = 1 }'
    assert list(read(FILE + boat).unit_kinds)[5:8] == ["car", "boat", "engine"]


def test_a_plans_own_ratios_replace_the_defaults():
    plan = read(FILE + '[ratios.litters]\nlabel = "Litter teams"\nterms = [{ per = 3, colours = ["red"] }]')
    assert needs(plan, red=7, yellow=9, green=9) == {"litters": 3}
    assert not plan.ratios_are_defaults
    assert read(FILE).ratios == builtin_plans()["houston"].ratios


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("name =", "nmae =", "Unknown key 'nmae'. Did you mean 'name'?"),
        ("max_patients", "max_patient", "levels[1]: Unknown key 'max_patient'. Did you mean 'max_patients'?"),
        ("engine", "engines", "levels[1].resources: Unknown unit kind 'engines'. Did you mean 'engine'?"),
        ("= 11", "= 10", "levels[2].min_patients: 10 overlaps Level 1, which ends at 10. Did you mean 11?"),
        ("= 11", "= 13", "levels[2].min_patients: 13 leaves a gap after Level 1"),
        ("max_patients = 10", "", "levels[2].min_patients: 11 overlaps Level 1, which has no max_patients"),
        ("min_patients = 5", "", "levels[1].min_patients: A level with max_patients needs this too."),
        ("= 5", "= 12", "levels[1].max_patients: 10 is below min_patients (12)."),
        ('id = "2"', 'id = "1"', "levels[2].id: '1' is used by an earlier level."),
        ('id = "2"', "id = 2", "levels[2].id: Must be text in quotes."),
        ('"canon"', '"my plan"', "id: 'my plan' must be 1 to 40 letters"),
        ('label = "Level 2"', "", "levels[2].label: This key is required."),
        ('"Level 2"', '" "', "levels[2].label: Cannot be empty."),
        ('"Level 2"', r'"Level\u0000"', "levels[2].label: Remove the control characters"),
        ("engine = 2", "engine = true", "levels[1].resources.engine: Must be a whole number"),
        (
            "engine = 2",
            "engine = -2",
            "levels[1].resources.engine: Input should be greater than or equal to 0",
        ),
        (
            "resources",
            "task_forces",
            "levels[1].task_forces: Unknown task force 'engine'. The plan defines none.",
        ),
        (
            '"canon"',
            '"canon"\ndefault_method = "START"',
            "default_method: 'START' is not allowed. Did you mean",
        ),
        ('"canon"', "canon", "line 1"),
    ],
)
def test_a_mistake_is_refused_with_its_key(old, new, message):
    assert message in refusal(FILE.replace(old, new).encode())


@pytest.mark.parametrize(
    ("addition", "message"),
    [
        ('prompts = [{ text = "Bus", kind = "buss" }]', "levels[2].prompts: Unknown unit kind 'buss'"),
        ('per_patients = [{ kind = "team", every = 5 }]', "levels[2].per_patients: Unknown unit kind 'team'"),
        ('per_patients = [{ kind = "bus", every = 0 }]', "levels[2].per_patients[1].every: "),
        ('[unit_kinds.bus]\nfills = ["cart"]', "unit_kinds.bus.fills: Unknown unit kind 'cart'"),
        (
            "[unit_kinds.bus.vehicle]\nmax_red = 1",
            "unit_kinds.bus.vehicle: max_red (1) is more than stretchers",
        ),
        (
            "[unit_kinds.bus.vehicle]\nwalking = 0",
            "unit_kinds.bus.vehicle: stretchers and walking are both 0",
        ),
        (
            '[task_forces.a]\nlabel = "A"\nunits = { medic = 1 }',
            "task_forces.a.units: Unknown unit kind 'medic'",
        ),
        ('[ratios.a]\nlabel = "A"\nterms = [{ per = 1, colours = ["red", "red"] }]', "a color twice"),
        ("[transport]\nadult_ages = 16", "transport: Unknown key 'adult_ages'. Did you mean 'adult_age'?"),
        ("[transport]\nbest_trauma_level = 4", "transport: best_trauma_level cannot be a larger number"),
        ("[transport.first_wave]\nblack = 1", "transport: first_wave takes exactly these keys"),
        ('[category_aliases]\ngrey = "Expectant"', "category_aliases.grey: 'grey' is not allowed."),
    ],
)
def test_a_bad_table_is_refused_with_its_key(addition, message):
    assert message in refusal((FILE + addition).encode())


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "empty"),
        (b"PK\x03\x04\x14\x00\x00\x00", "not a text file"),
        (b"\xff\xfei", "not a text file"),
        (b'{"id": "canon"}', "not valid TOML"),
        pytest.param(b"a = " + b"[" * 5000, "nested too deeply", id="deep"),
    ],
)
def test_a_file_that_is_no_plan_says_why(data, message):
    assert message in refusal(data)


@settings(derandomize=True, max_examples=200, deadline=None, database=None)
@given(start=st.integers(0, len(FILE)), cut=st.integers(0, 20), typed=st.binary(max_size=4))
def test_a_damaged_file_is_read_or_refused_and_never_crashes(start, cut, typed):
    data = FILE.encode()
    try:
        assert isinstance(read_plan(data[:start] + typed + data[start + cut :]), Plan)
    except PlanError as error:
        assert str(error)
