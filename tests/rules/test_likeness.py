import pytest

from app.rules.likeness import Person, likeness, reported_twice, search_score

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


@pytest.mark.parametrize(
    ("one", "other"),
    [
        *(
            ("Mohamed Example", each)
            for each in ("Muhammad Example", "Example, Mohammad", "Мухаммед Example")
        ),
        ("Youssef Example", "Yusuf Example"),
        ("Kathryn Example", "Catherine Example"),
        ("Steven Example", "Stephen Example"),
        ("Bill Example", "William Example"),
        ("Alexander Primer", "Александр Пример"),
        ("Muhammad Mithal", "مُحَمَّد مثال"),
        ("Fatima Mithal", "فاطمة مثال"),
        ("Abdullah Mithal", "عبد الله مثال"),
        ("Alireza Mesal", "علی\u200cرضا مثال"),
        ("Moshe Dugma", "משה דוגמה"),
        ("Priya Udaharan", "प्रिया उदाहरण"),
        ("Sakura Rei", "さくら れい"),
        *(("李 明", each) for each in ("李明", "明 李", "李\u3000明", "Li Ming", "Ming Li")),
        ("李小明", "Xiaoming Li"),
        ("張偉", "张伟"),
        ("김민준", "Min-jun Kim"),
    ],
)
def test_a_name_is_found_in_another_spelling_order_or_script(one, other):
    for asked, known in ((one, other), (other, one)):
        assert search_score(asked, Person(known, None)) > 0
        assert reported_twice(Person(asked, None), Person(known, None))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("Mohamed Example", "Maria Example"),
        ("John Example", "Jane Example"),
        ("Tom Example", "Tim Example"),
        ("李明", "王明"),
        ("Li Ming", "王伟"),
        ("Fatima Mithal", "محمد مثال"),
        ("김민준", "이서연"),
    ],
)
def test_a_relative_or_a_stranger_is_not_found(one, other):
    assert search_score(one, Person(other, None)) == search_score(other, Person(one, None)) == 0


def test_two_reports_are_not_one_for_a_family_name_or_against_age_or_sex():
    son = Person("Sam Example", "boy, red cap", 8)
    others = (Person("Example", None), son._replace(age_years=40), son._replace(description="girl, red cap"))
    assert [reported_twice(son, each) for each in others] == [False] * 3
    assert reported_twice(son, Person(None, "Boy in a red cap", 9))
