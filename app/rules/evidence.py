"""Whether what a decision about a person rested on still holds."""

from app.rules.likeness import Person, ages_agree, features, words
from app.rules.misreading import same_name


def what_changed(then: Person, now: Person) -> str | None:
    """`name`, `description` or `age`. None if the decision would be made on the same facts today.

    A first name on a nameless record counts, since it may be someone else's. More description does not.
    """
    renamed = not same_name(then.name, now.name) or {*words(then.name)} != {*words(now.name)}
    if renamed or (then.name and then.name_confirmed and not now.name_confirmed):
        return "name"
    if not {*features(then.description)} <= {*features(now.description)}:
        return "description"
    if then.age_years is not None and not ages_agree(then.age_years, now.age_years):
        return "age"
    return None
