from datetime import UTC, datetime, timedelta
from itertools import pairwise
from random import Random

import pytest

from app.rules.clocks import Consensus, Mover, Shift, consensus, shift_for

NOON = datetime(2026, 3, 14, 12, tzinfo=UTC)


def at(minutes):
    return NOON + timedelta(minutes=minutes)


@pytest.mark.parametrize(
    ("readings", "expected"),
    [([], None), ([0, 3600], None), ([3590, 0, 3610], Consensus(3600, 2)), ([1, 600, 1200], None)],
)
def test_devices_count_only_when_most_of_them_agree(readings, expected):
    assert consensus(readings) == expected


def test_a_quiet_spell_is_taken_for_a_jump_only_if_the_clock_was_right_before_it():
    recorded = [at(0), at(5), at(70), at(71)]
    assert shift_for(-3600, recorded, right_until=None, doubted_at=None) == Shift(-3600)
    assert shift_for(-3600, recorded, right_until=at(71), doubted_at=None) == Shift(-3600)
    assert at(69) < shift_for(-3600, recorded, right_until=at(4), doubted_at=None).after < at(70)


@pytest.mark.parametrize("seed", range(20))
def test_no_correction_changes_the_order_of_two_times(seed):
    random = Random(seed)
    recorded = sorted(at(random.uniform(0, 300)) for _ in range(5))
    dated = [at(random.uniform(-60, 300)) for _ in range(200)]
    times = sorted({*recorded, *dated, *(each + timedelta(microseconds=1) for each in dated)})
    shift = shift_for(random.randint(-5000, 5000), recorded, right_until=recorded[0], doubted_at=recorded[1])

    moved = map(Mover(shift, times), times)

    assert all(one < other for one, other in pairwise(moved))
