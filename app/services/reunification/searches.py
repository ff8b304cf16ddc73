"""Looking for a person by name or description. Each search is an action, so that it is always logged."""

from datetime import timedelta

from app.models import Search
from app.rules.likeness import search_score
from app.schemas.reunification import ResultsOut, SearchOut
from app.services.action import Action
from app.services.caching.query_cache import cached_query
from app.services.incident_clock import real_now, time_in
from app.services.reunification.whereabouts import person_of, person_out, reason_to_refer, surviving
from app.services.state.picture import Picture
from app.services.wording import plural

MOST_RESULTS = 10
#: After this much real time a board clears its results, so that the next family does not read them.
SHOWN_FOR = timedelta(minutes=10)


def search(act: Action, *, query: str) -> Search:
    picture = act.picture()
    scores = {each: search_score(query, person_of(each)) for each in picture.patients}
    fitting = sorted((each for each in scores if scores[each]), key=lambda each: -scores[each])
    shown = fitting[:MOST_RESULTS]
    summary = f"Reunification search: {plural(len(shown), 'result')}"
    act.record("reunification.searched", summary, undoable=False)
    return act.add(
        Search(
            query=query,
            patient_ids=[each.id for each in shown],
            referred_ids=[each.id for each in shown if reason_to_refer(picture, each)],
            more=len(fitting) - len(shown),
            searched_by=act.caller.name,
            device=act.caller.device,
            searched_at=time_in(act.incident, real_now(act.incident)),
        )
    )


@cached_query
def every_search(picture: Picture) -> list[Search]:
    """Newest first."""
    return picture.rows(Search)[::-1]


def summary_of(row: Search) -> SearchOut:
    return SearchOut(
        id=row.id,
        query=row.query,
        searched_by=row.searched_by,
        searched_at=row.searched_at,
        result_count=len(row.patient_ids),
        more=row.more,
    )


def results_of(picture: Picture, row: Search) -> ResultsOut:
    """The people that it found, as they are now."""
    people = [person_out(picture, each) for each in surviving(picture, row.patient_ids)]
    return ResultsOut(**summary_of(row).model_dump(), results=people)


def on_screen(picture: Picture, device: str) -> ResultsOut | None:
    last = next((each for each in every_search(picture) if each.device == device), None)
    if last is None:
        return None
    picture.expiring_now()  # The answer must not be kept. A drill's own minutes pass too quickly to go by.
    fresh = last.searched_at > time_in(picture.incident, real_now(picture.incident) - SHOWN_FOR)
    return results_of(picture, last) if fresh else None
