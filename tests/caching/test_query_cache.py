"""When a cached query runs again, shown on a picture small enough to read at a glance."""

import re
from datetime import UTC, datetime, timedelta

from app.paths import TEMPLATES
from app.services.caching.query_cache import QueryCache, QueryRunner, cached_query, cached_query_property

NOON = datetime(2026, 5, 1, 12, tzinfo=UTC)


class Scene:
    def __init__(self, cache, colours=(), seconds=0):
        self.queries, self._colours = QueryRunner(NOON + timedelta(seconds=seconds), cache), colours
        self.ran = []

    @cached_query_property
    def colours(self):
        self.queries.do_not_keep()
        return list(self._colours)

    @cached_query
    def count(self, colour):
        self.ran.append("count")
        return self.colours.count(colour)

    @cached_query_property
    def heading(self):
        self.ran.append("heading")
        return f"{self.count('red')} red, {self.queries.minutes_since(NOON)} min"


def read(cache, colours, seconds=0):
    scene = Scene(cache, colours, seconds)
    return scene.heading, scene.ran


def test_nothing_runs_again_while_nothing_has_changed():
    cache = QueryCache()
    assert read(cache, ["red"]) == ("1 red, 0 min", ["heading", "count"])
    assert read(cache, ["red"], seconds=59) == ("1 red, 0 min", [])


def test_a_change_goes_only_as_far_as_it_alters_an_answer():
    cache = QueryCache()
    read(cache, ["red"])
    assert read(cache, ["red", "green"]) == ("1 red, 0 min", ["count"])
    assert read(cache, ["red", "red"]) == ("2 red, 0 min", ["count", "heading"])


def test_an_answer_that_shows_minutes_runs_again_on_the_minute_and_if_the_clock_steps_back():
    cache = QueryCache()
    read(cache, ["red"])
    assert read(cache, ["red"], seconds=60) == ("1 red, 1 min", ["heading"])
    assert read(cache, ["red"], seconds=30) == ("1 red, 0 min", ["heading"])


def test_a_panel_is_drawn_again_when_a_row_that_it_reused_changes():
    cache = QueryCache()

    def panel(colours, title):
        scene = Scene(cache, colours)
        part = scene.queries.cached_part
        return part(scene, ("panel", title), lambda: part(scene, ("row",), lambda: scene.count("red")))

    assert [panel(["red"], "first"), panel(["red"], "second"), panel([], "second")] == [1, 1, 0]


def test_no_template_reads_the_time_in_a_way_that_the_cache_cannot_follow():
    """`p.now` and `p.session` are left only for programs written against a release."""
    found = []
    for file in TEMPLATES.rglob("*.html"):
        cached = file.relative_to(TEMPLATES).parts[0] in ("panels", "macros")
        banned = "now|instant|session" + ("|as_of" if cached else "")
        found += re.findall(rf"\b(?:p|picture)\.(?:{banned})\b.*", file.read_text(encoding="utf-8"))
    assert found == []
