from app.routes.limits.limiter import Limit, Limiter


def allowed(limiter, limit, now, tries=10):
    """How many of these tries get a turn."""
    for count in range(tries):
        if limiter.wait("phone", limit, now):
            return count
        limiter.use_turn("phone", limit, now)
    return tries


def test_each_turn_comes_back_a_fixed_time_after_it_was_used():
    limiter, limit = Limiter(), Limit(3, 60)
    assert (allowed(limiter, limit, 0, tries=2), allowed(limiter, limit, 20)) == (2, 1)
    assert limiter.wait("phone", limit, 30.5) == 30
    assert [allowed(limiter, limit, now) for now in (59, 60, 79, 80)] == [0, 2, 0, 1]


def test_turns_that_come_back_one_at_a_time_allow_a_burst_and_then_a_steady_rate():
    limiter, limit = Limiter(), Limit(4, 0.5, one_at_a_time=True)
    assert [allowed(limiter, limit, now) for now in (0, 0.25, 0.5, 1.5, 100)] == [4, 0, 1, 2, 4]


def test_a_caller_is_forgotten_only_once_all_their_turns_are_back():
    limiter, limit = Limiter(), Limit(1, 60)
    for who, now in (("first", 0), ("second", 30), ("third", 60)):
        limiter.use_turn(who, limit, now)
    assert (len(limiter), limiter.wait("second", limit, 60)) == (2, 30)
