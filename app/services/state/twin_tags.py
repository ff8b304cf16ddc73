"""The pairs of patients whose tags are nearly the same, and whom nobody has told apart."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import chain

from app.models import Patient, TagDistinction
from app.rules import ribbons
from app.rules.twin_tags import are_twins, twin_shape
from app.services.caching.query_cache import cached_query
from app.services.state.records import Records


@dataclass(frozen=True)
class Twins:
    #: The one who was entered first.
    first: Patient
    second: Patient
    #: In the same order. Either may be a former tag.
    tags: tuple[str, str]

    @property
    def shape(self) -> str:
        return twin_shape(self.tags[0])


@cached_query
def _ribbon_runs(records: Records) -> list[list[int]]:
    records.queries.do_not_keep()
    return records.incident.ribbon_numbers or []


def _mark(patient: Patient, runs: ribbons.Runs) -> str | None:
    """Their tag, or else the number on their ribbon, which someone may type into the box for a tag."""
    return patient.tag or (patient.label if ribbons.is_written(runs, patient.number) else None)


@cached_query
def _worn(records: Records) -> list[str]:
    """Most writes change no tag, so this comes out the same and nothing after it is worked out again."""
    runs = _ribbon_runs(records)
    return [tag for each in records.patients if (tag := _mark(each, runs))]


@cached_query
def _shared_shapes(records: Records) -> set[str]:
    shapes = Counter(map(twin_shape, chain(_worn(records), *records.former_tags.values())))
    return {shape for shape, count in shapes.items() if count > 1}


@cached_query
def _alike(records: Records) -> list[list[tuple[int, str]]]:
    if not (shared := _shared_shapes(records)):
        return []
    runs = _ribbon_runs(records)
    worn = [(each.id, tag) for each in records.patients if (tag := _mark(each, runs))]
    former = [(patient_id, tag) for patient_id, tags in records.former_tags.items() for tag in tags]
    by_shape = defaultdict(list)
    for wearer in (*worn, *former):
        if (shape := twin_shape(wearer[1])) in shared:
            by_shape[shape].append(wearer)
    return [sorted(each, key=lambda wearer: wearer[0]) for each in by_shape.values()]


@cached_query
def _told_apart(records: Records) -> set[tuple[frozenset[int], str]]:
    """A decision follows each record through a merge."""
    return {
        (frozenset(found.id for each in row.patient_ids if (found := records.find(Patient, each))), row.shape)
        for row in records.rows(TagDistinction)
    }


def _pairs(records: Records, wearers: list[tuple[int, str]]) -> Iterator[Twins]:
    """One pair at a time for each record, so that three twins make two questions."""
    asked = set()
    for index, (later_id, tag) in enumerate(wearers):
        for earlier_id, twin in wearers[:index]:
            decided = (frozenset((earlier_id, later_id)), twin_shape(tag)) in _told_apart(records)
            if later_id not in asked and earlier_id != later_id and not decided and are_twins(twin, tag):
                asked.add(later_id)
                yield Twins(records.get(Patient, earlier_id), records.get(Patient, later_id), (twin, tag))


@cached_query
def undecided(records: Records) -> list[Twins]:
    return [pair for wearers in _alike(records) for pair in _pairs(records, wearers)]


def between(records: Records, one: Patient, other: Patient) -> Twins | None:
    """These two as twins, whether or not anyone has told them apart."""
    first, second = sorted((one, other), key=lambda each: each.id)
    runs = _ribbon_runs(records)
    worn = ([*filter(None, [_mark(each, runs)]), *records.former_tags[each.id]] for each in (first, second))
    own, theirs = worn
    tags = next(((a, b) for a in own for b in theirs if first is not second and are_twins(a, b)), None)
    return tags and Twins(first, second, tags)


def is_told_apart(records: Records, twins: Twins) -> bool:
    return (frozenset((twins.first.id, twins.second.id)), twins.shape) in _told_apart(records)
