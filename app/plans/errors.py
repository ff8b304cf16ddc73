"""Why a plan file is refused."""

from collections.abc import Mapping


class PlanError(ValueError):
    """A plan file that cannot be used. The message has one problem a line, each naming its key."""


class UnknownKeys(ValueError):
    """`meant` gives, for each unknown key of one table, the known key that is close to it, if any."""

    def __init__(self, message: str, meant: Mapping[str, str | None]) -> None:
        super().__init__(message)
        self.meant = meant
