from datetime import timedelta

from sqlalchemy import select

from app.models import LogEntry
from tests.support.browser import expect_counts, press
from tests.support.layout import page_overflow


def test_the_slider_winds_the_incident_back_and_plays_it_forward(server, incident, devices):
    for colour in ("red", "yellow", "yellow"):
        incident.patient(colour)
    with server.database.write() as session:
        start = session.scalar(select(LogEntry.recorded_at)).replace(second=30)
        for entry in session.scalars(select(LogEntry)):
            entry.recorded_at = start - timedelta(minutes=10 - entry.sequence)
    page = devices.join(incident, "command", (360, 740))
    page.goto(f"/incidents/{incident.id}/after-action")
    expect_counts(page, red=1, yellow=2)
    assert page_overflow(page)["across"] == 0

    page.goto(f"/incidents/{incident.id}/replay")
    page.get_by_role("slider").fill("2")
    expect_counts(page, red=1)
    press(page, "A minute later")
    expect_counts(page, red=1, yellow=1)
    press(page, "Play")
    expect_counts(page, red=1, yellow=2)
    assert page_overflow(page)["across"] == 0
