import codecs

import pytest
from typer.testing import CliRunner

from app.cli import main
from app.plans import MAX_BYTES
from tests.support.plan_samples import FILE, read, refusal


def chart(**superiors):
    lines = [
        f'{key} = {{ label = "A"{f", reports_to = {above!r}" if above else ""} }}'
        for key, above in superiors.items()
    ]
    return "\n".join(["[positions]", *lines])


def report(name, *keys):
    items = ", ".join(f'{{ key = "{key}", label = "A" }}' for key in keys)
    return f'[reports.{name}]\nlabel = "A"\nitems = [{items}]'


@pytest.mark.parametrize(
    ("addition", "start", "advice"),
    [
        (chart(chief=None, aide=None), "positions.aide.reports_to: Only one", 'reports_to = "chief"'),
        (chart(aide="chief", chief=None), "positions.chief: The top position", "above 'aide'"),
        (chart(chief="aide", aide="chief"), "positions.chief.reports_to: The first", "Remove this key"),
        (chart(chief=None, aide="cheif"), "positions.aide.reports_to: Unknown", "Did you mean 'chief'?"),
        (chart(chief=None, a="b", b="c", c="b"), "positions.b.reports_to: This goes", "b to c to b."),
        (chart(chief=None, a="a"), "positions.a.reports_to: This goes", "a to a."),
        (chart(p0=None, **{f"p{n + 1}": f"p{n}" for n in range(100)}), "positions: ", "at most 100"),
        ('[channels.a]\nlabel = "A"\npositions = ["medic"]', "channels.a.positions: ", "mean 'medical'?"),
        ('[asks]\ntriage = "staging"', "asks.triage: 'staging' cannot", "Use medical or command"),
        ('[asks]\nmedical = "command"\ncommand = "medical"', "asks.medical: ", "command to medical."),
        (report("a", "x", "y", "x"), "reports.a.items[3].key: 'x' is used", "'x_3'"),
        (report("progress", "x"), "reports.progress: This key is kept", "Rename it"),
        (report("transfer", "x"), "reports.transfer: This key is kept", "Rename it"),
        ('[[notices]]\ntext = "A"\nboard = 3', "notices[1].board: ", "text in quotes"),
    ],
    ids=lambda text: text[:30],
)
def test_a_bad_procedure_is_refused_with_its_key_and_what_to_do(addition, start, advice):
    first = refusal((FILE + addition).encode()).split("\n")[0]
    assert first.startswith(start)
    assert advice in first


def test_only_a_known_kind_can_be_held_as_supplies():
    message = refusal(f'held_as_supplies = ["engines"]\n{FILE}'.encode())
    assert message == "held_as_supplies: Unknown unit kind 'engines'. Did you mean 'engine'?"


def test_a_plans_own_chart_replaces_the_default_one():
    assert list(read(FILE + chart(chief=None, aide="chief")).positions) == ["chief", "aide"]


def test_a_misspelt_key_hides_no_other_problem_and_causes_none():
    text = FILE.replace("name =", "nmae =").replace("max_patients", "max_patient").replace("= 11", "= 10")
    assert refusal(text.encode()).split("\n") == [
        "Unknown key 'nmae'. Did you mean 'name'?",
        "levels[1]: Unknown key 'max_patient'. Did you mean 'max_patients'?",
        "levels[2].min_patients: 10 overlaps Level 1, which ends at 10. Did you mean 11?",
    ]


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (FILE.encode() + b"# caf\xe9", "mixes UTF-8 with another encoding, first on line 17"),
        (codecs.BOM_UTF8 + FILE.encode("cp1252"), "mixes UTF-8 with another encoding, first on line 2"),
        (b"# \x81", "neither UTF-8 (see line 1) nor Windows-1252"),
        ('name = "ソ"'.encode("cp932"), "read as Windows-1252"),
        (FILE.encode() + b"#" * MAX_BYTES, "too large"),
    ],
    ids=["mixed", "marked", "other", "japanese", "large"],
)
def test_a_file_that_cannot_be_read_faithfully_is_refused(data, message):
    assert message in refusal(data)


def test_a_check_says_when_it_assumed_windows_1252(tmp_path):
    def check(encoding):
        (tmp_path / "plan.toml").write_bytes(FILE.encode(encoding))
        return CliRunner().invoke(main, ["plans", "check", str(tmp_path / "plan.toml")]).stdout

    assert 'read as Windows-1252. Line 2 reads: name = "Cañon County’s plan"' in check("cp1252")
    assert check("utf-16") == "Cañon County’s plan is a valid plan, with these levels: Level 1, Level 2.\n"
