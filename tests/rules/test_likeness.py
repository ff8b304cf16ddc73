import pytest

from app.rules.likeness import Person, likeness, search_score

PERSON = Person("Tést O'Placeholder-Sample", "Woman, grey hair, blue jacket, glasses", 60)


@pytest.mark.parametrize(
    "query",
    [
        *("test", "SAMPLE, test", "oplaceholder", "O’Placeholder", "placeholder", "Tset", "Sampel", "sam"),
        *("test middle sample", "gray hair", "female with a blue jackit", "sample glasses"),
        "tall woman in a blue jacket and glasses",
    ],
)
def test_a_search_forgives_case_accents_order_and_spelling(query):
    assert search_score(query, PERSON) > 0


@pytest.mark.parametrize(
    "query", ["", "t", "t s", "te", "%", ".*", "the", "test other", "man", "male blue jacket", "red jacket"]
)
def test_a_search_does_not_find_someone_else(query):
    assert search_score(query, PERSON) == 0


@pytest.mark.parametrize(
    ("query", "name"),
    [
        ("sorlo", "Sørłø"),
        ("strasse", "Straße"),
        ("delatest", "de la Test"),
        ("De La Test", "Delatest"),
        ("ng", "Test Ng"),
        ("测试", "测试名"),
        ("ИМЯ", "тест имя"),
        ("test name", "Test"),
    ],
)
def test_names_of_any_shape_are_found(query, name):
    assert search_score(query, Person(name, None)) > 0


def test_the_closest_name_comes_first():
    scores = [search_score("test name", Person(each, None)) for each in ("Name Test", "Tset Name", "Test")]
    assert scores == sorted(set(scores), reverse=True)


def test_a_description_suggests_a_patient_unless_age_or_a_confirmed_name_says_otherwise():
    missing = Person("Other Name", "blue jacket, glasses", 55)
    assert likeness(missing, PERSON).grounds == ("description", "age")
    assert likeness(missing, PERSON._replace(name_confirmed=True)) is None
    assert likeness(missing, PERSON._replace(age_years=20)) is None


def test_a_name_suggests_a_patient_whatever_their_guessed_age():
    assert likeness(Person("Test Sample", None, 20), PERSON).grounds == ("name",)


def test_age_alone_suggests_only_a_nameless_child():
    assert likeness(Person("Test Name", None, 5), Person(None, None, 4)).grounds == ("age",)
    assert likeness(Person("Test Name", None, 40), Person(None, None, 40)) is None
    assert likeness(Person("Test Name", None, 5), Person("Other", None, 5)) is None
