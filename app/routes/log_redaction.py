"""Keeps what an exception says out of the server's log, since it may quote a patient's name or a token."""

import logging
import traceback
from functools import cache
from typing import Any

from pydantic_settings import BaseSettings, SettingsConfigDict


class LogSettings(BaseSettings):
    model_config = SettingsConfigDict(env_prefix="MCI_", env_ignore_empty=True)

    full_tracebacks: bool = False


def _outline(error: BaseException | None, seen: set[int]) -> str:
    """Where it was raised and its type, after those of its causes."""
    if error is None or id(error) in seen:
        return ""
    seen.add(id(error))
    members = error.exceptions if isinstance(error, BaseExceptionGroup) else ()
    earlier = "".join(_outline(each, seen) for each in (error.__cause__ or error.__context__, *members))
    frames = "".join(traceback.format_tb(error.__traceback__))
    said = error.strerror if isinstance(error, OSError) else None
    return (
        f"{earlier}Traceback (most recent call last):\n{frames}"
        f"{type(error).__name__}: {said or '(withheld; MCI_FULL_TRACEBACKS=1 shows it)'}\n"
    )


@cache
def withhold_messages() -> None:
    """For every logger in the process, the libraries' included."""
    if LogSettings().full_tracebacks:
        return
    make = logging.getLogRecordFactory()

    def make_record(*arguments: Any, **more: Any) -> logging.LogRecord:
        record = make(*arguments, **more)
        if record.exc_info:
            # A formatter uses this text, when there is one, in place of writing its own.
            record.exc_text = _outline(record.exc_info[1], set()).rstrip()
        return record

    logging.setLogRecordFactory(make_record)
