"""One person reported missing twice. Joined reports keep their own rows, so no inquirer is lost."""

from collections import defaultdict

from app.models import MissingPerson, ReportPair
from app.rules.likeness import reported_twice
from app.services.caching.query_cache import cached_query
from app.services.reunification import lapses
from app.services.state.picture import Picture

#: The reports of one person. The earliest comes first, and stands for them all.
Group = tuple[MissingPerson, ...]


@cached_query
def _standing(picture: Picture) -> list[ReportPair]:
    return [each for each in picture.rows(ReportPair) if not lapses.of_pair(picture, each)]


@cached_query
def groups(picture: Picture) -> dict[int, Group]:
    """By the id of any report in it."""
    joined_to = {each.second_id: each.first_id for each in _standing(picture) if each.same}
    members: dict[int, list[MissingPerson]] = defaultdict(list)
    for report in picture.rows(MissingPerson):
        earliest = report.id
        while earliest in joined_to:
            earliest = joined_to[earliest]
        members[earliest].append(report)
    return {report.id: group for group in map(tuple, members.values()) for report in group}


@cached_query
def told_apart(picture: Picture, report_id: int) -> set[int]:
    """For the earliest report of a group, the earliest of each group that is known to be someone else."""
    by_id = groups(picture)
    pairs = (
        {by_id[each.first_id][0].id, by_id[each.second_id][0].id}
        for each in _standing(picture)
        if not each.same
    )
    return {other for pair in pairs if report_id in pair for other in pair} - {report_id}


@cached_query
def alike(picture: Picture, report_id: int) -> set[int]:
    """For the earliest report of a group, the earliest of each other group that describes the same person."""
    by_id = groups(picture)
    own = by_id[report_id]
    return {
        by_id[other.id][0].id
        for other in picture.rows(MissingPerson)
        if other not in own and any(reported_twice(lapses.sought(each), lapses.sought(other)) for each in own)
    }
