from datetime import datetime

import pytest

from app import clock

at = datetime.fromisoformat


@pytest.mark.parametrize(
    ("moment", "today", "shown"),
    [
        ("2024-07-01T23:05Z", "2024-07-02T01:00Z", "18:05"),
        ("2024-07-02T04:59Z", "2024-07-02T05:01Z", "Jul 1 23:59"),
        ("2024-07-02T05:00Z", "2024-07-02T05:01Z", "00:00"),
        ("2024-11-03T05:59Z", "2024-11-03T12:00Z", "00:59"),
        ("2024-11-03T06:30Z", "2024-11-03T12:00Z", "01:30 CDT"),
        ("2024-11-03T07:30Z", "2024-11-03T12:00Z", "01:30 CST"),
        ("2024-11-03T08:00Z", "2024-11-03T12:00Z", "02:00"),
        ("2024-03-10T08:00Z", "2024-03-10T12:00Z", "03:00"),
    ],
)
def test_wall_time_is_local_with_the_date_or_zone_only_where_needed(moment, today, shown):
    assert clock.wall_time(at(moment), "America/Chicago", today=at(today)) == shown


def test_elapsed_minutes_are_whole_never_negative_and_true_across_a_clock_change():
    earlier, later = at("2024-11-03T01:50:00-05:00"), at("2024-11-03T01:10:59-06:00")
    assert (clock.minutes_between(earlier, later), clock.minutes_between(later, earlier)) == (20, 0)


def test_durations_grow_from_minutes_to_hours_to_days():
    shown = [clock.duration(minutes) for minutes in (0, 59, 60, 2879, 2880)]
    assert shown == ["0 min", "59 min", "1 h 00", "47 h 59", "2 days"]
