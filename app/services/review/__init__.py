"""The after-action report. It is derived from the same rows as the boards, so their totals agree."""

from app.schemas.incidents import CountsOut
from app.schemas.review import AfterActionOut
from app.services.review import decisions, resources, times
from app.services.state.picture import Picture


def after_action(picture: Picture) -> AfterActionOut:
    moments = times.sample_moments(picture)
    return AfterActionOut(
        opened_at=picture.incident.opened_at,
        timed_from=times.timed_from(picture),
        until=moments[-1],
        counts=CountsOut.model_validate(picture.counts),
        unaccounted=len(picture.unaccounted),
        deaths=len(picture.anyone_with("died")),
        milestones=times.milestones(picture),
        waits=times.waits(picture),
        stages=times.stages(picture, moments),
        hospitals=resources.hospital_loads(picture),
        supplied=resources.supplied(picture),
        supply=resources.supply(picture, moments),
        category_changes=decisions.category_changes(picture),
        overrides=decisions.overrides(picture),
    )
