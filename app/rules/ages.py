"""Who is a child. A band is what someone looked like, so it never stands in for an age that was given."""

from app.vocabulary import AgeBand

#: As in `app/plans/defaults.toml`.
USUAL_ADULT_AGE = 15
#: Under this many years, an age is said in months.
MONTHS_UNDER = 2


def is_child(age_years: float | None, band: AgeBand | None, *, adult_age: int, by_triage: bool) -> bool:
    """An age outranks a band, and a band outranks having been triaged by JumpSTART."""
    if age_years is not None:
        return age_years < adult_age
    return band in ("infant", "child") if band else by_triage


def in_words(age_years: float | None) -> str:
    if age_years is None:
        return ""
    if age_years >= MONTHS_UNDER:
        return f"{age_years:.10g} y"
    months = int(age_years * 12 + 0.1)  # An imported age is rounded to a hundredth of a year.
    return f"{months} mo" if months else "under 1 mo"
