"""What a board is sent, by its socket or in answer to a poll."""

from fastapi.requests import HTTPConnection

from app.live.digests import digests
from app.live.frame import View
from app.routes.static_files import edition


def _partial(target: str, swap: str, html: str) -> str:
    return f'<hx-partial hx-target="{target}" hx-swap="{swap}">{html}</hx-partial>'


def mark(view: View) -> str:
    """Says what a page shows: the last log entry, which panels, and the version that drew them."""
    panels, version = digests(view.whole or view.panels), edition.current().version
    return (
        f'<span id="sequence" data-sequence="{view.sequence}" hidden'
        f' data-panels="{panels}" data-version="{version}"></span>'
    )


def message(view: View) -> str:
    parts = [_partial(f"#panel-{name}", "innerMorph", html) for name, html in view.panels.items()]
    return "\n".join([*parts, _partial("#sequence", "outerHTML", mark(view))])


def greeting(connection: HTTPConnection) -> str:
    """A page of the first release knows nothing of versions, so it is sent the script that reloads it.

    It is told from a later page by sending no `have`, and from a program by sending an `Origin`.
    """
    if "have" in connection.query_params or "origin" not in connection.headers:
        return ""
    address = edition.current().address("js/upgrading.js")
    return _partial("#socket", "innerHTML", f'<script type="module" src="{address}"></script>')
