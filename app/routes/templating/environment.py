"""The template environment, and the few helpers that templates may call."""

from collections.abc import Mapping, MutableMapping, Sequence
from operator import attrgetter, contains
from typing import Any
from zlib import crc32

import segno
from fastapi.responses import HTMLResponse
from jinja2 import ChoiceLoader, Environment, FileSystemLoader, PrefixLoader, StrictUndefined

from app import clock, vocabulary
from app.models import Row
from app.paths import TEMPLATES
from app.routes.static_files import edition
from app.routes.templating.direction import isolated
from app.routes.templating.row_cache import cached_patient_row, cached_row
from app.routes.templating.versions import VersionedAddresses
from app.rules import ages
from app.rules.capacity import use_of
from app.rules.chart import next_approver
from app.rules.triage import METHOD_NAMES
from app.services import incident_clock
from app.services.casualties import areas
from app.services.casualties.treatment import describe_vitals
from app.services.command import hazards_and_level, positions, reports
from app.services.permissions import Can
from app.services.state import board_lists, scene_figures
from app.services.transport import inbound
from app.services.wording import by_colour, plural

CARE_AREAS = board_lists.CARE_AREAS
#: Panels are filed by board, and `panels/NAME.html` finds one in whichever folder it is.
_PANELS_BY_NAME = PrefixLoader({"panels": FileSystemLoader(sorted((TEMPLATES / "panels").iterdir()))})


class _Environment(Environment):
    def make_globals(self, d: MutableMapping[str, Any] | None) -> MutableMapping[str, Any]:
        """A plain dict, since each drawing copies it, and a chain of them copies slowly."""
        return {**self.globals, **(d or {})}

    def getitem(self, obj: Any, argument: Any) -> Any:
        """Filters such as `selectattr` try a subscript first, which for a row raises on every patient."""
        if isinstance(obj, Row) and isinstance(argument, str):
            return getattr(obj, argument)
        return super().getitem(obj, argument)


def _outline(values: Sequence[int], top: int) -> str:
    """The points of a polygon under evenly spaced values, in a box 100 square."""
    step = 100 / (len(values) - 1)
    points = " ".join(
        f"{index * step:.1f},{100 - 100 * value / top:.1f}" for index, value in enumerate(values)
    )
    return f"0,100 {points} 100,100"


environment = _Environment(
    loader=ChoiceLoader([FileSystemLoader(TEMPLATES), _PANELS_BY_NAME]),
    autoescape=True,
    undefined=StrictUndefined,
    trim_blocks=True,
    lstrip_blocks=True,
    auto_reload=False,
    extensions=[VersionedAddresses],
)
environment.globals.update(
    {name: value for name, value in vars(vocabulary).items() if name.isupper()},
    CARE_AREAS=CARE_AREAS,
    METHOD_NAMES=METHOD_NAMES,
    Can=Can,
    clock=clock,
    static_files=lambda: edition.current(),
    incident_clock=incident_clock,
    next_approver=next_approver,
    areas=areas,
    hazards_and_level=hazards_and_level,
    positions=positions,
    reports=reports,
    scene_figures=scene_figures,
    inbound=inbound,
    cached_patient_row=cached_patient_row,
    cached_row=cached_row,
    board_lists=board_lists,
    plural=plural,
)
environment.filters.update(
    by_colour=by_colour,
    each=lambda items, function: [function(item) for item in items],
    own_first=lambda checklists, board: sorted(checklists, key=lambda each: each.position != board),
    used=use_of,
    outline=_outline,
    first=lambda items: next(iter(items), None),
    fingerprint=lambda value: f"{crc32(repr(value).encode()):x}",
    age=ages.in_words,
    vitals=describe_vitals,
    page_name=lambda name: "Inquiries" if name == "enquiries" else name.capitalize(),
    number=lambda value: "" if value is None else f"{value:.10g}",
    # Each of these makes (value, label) pairs for a list of choices.
    labelled=lambda items, label: [(key, attrgetter(label)(item)) for key, item in items.items()],
    by_id=lambda rows, label: [(row.id, getattr(row, label)) for row in rows],
    titled=lambda words: [(word, word.capitalize()) for word in words],
    same_labels=lambda words: [(word, word) for word in words],
    qr=lambda text: segno.make(text, error="m").svg_data_uri(scale=6, light="white"),
)
environment.tests["contains"] = contains


def fragment(template: str, context: Mapping[str, Any]) -> str:
    return isolated(environment.get_template(template).render(context))


def page(template: str, *, status: int = 200, **context: Any) -> HTMLResponse:
    return HTMLResponse(fragment(template, context), status)
