"""Why a service said no. Each message is written for the responder who will read it."""


class ServiceError(Exception):
    #: The table and id of the row that the request named, if the fault is that there is none.
    missing: tuple[str, int] | None = None


class NotFound(ServiceError):
    pass


class Forbidden(ServiceError):
    pass


class NotSignedIn(ServiceError):
    pass


class Invalid(ServiceError):
    """One field of the input is wrong."""

    def __init__(self, field: str, message: str) -> None:
        super().__init__(message)
        self.field = field


class Impossible(ServiceError):
    """It cannot be so, and no reason changes that."""


class Unwise(ServiceError):
    """It will be done if the caller gives a reason."""

    def __init__(self, warnings: list[str]) -> None:
        super().__init__(" ".join([*warnings, "Give a reason to go ahead."]))
        self.warnings = warnings


class TooEarly(ServiceError):
    """It builds on an entry that a restore lost. It may succeed once another device has sent that again."""


class AlreadyHeld(ServiceError):
    """An entry was sent again, and the log has it under this number."""

    def __init__(self, epoch: int, sequence: int) -> None:
        super().__init__("The server already has this entry.")
        self.epoch, self.sequence = epoch, sequence
