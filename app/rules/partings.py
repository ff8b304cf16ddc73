"""Whom an entry is about, when it names a record that has been split into two people."""

from collections.abc import Mapping
from datetime import datetime
from typing import Any, NamedTuple


class Whose(NamedTuple):
    #: It is about the person who was split off.
    second: bool
    #: It could be about either, so someone must check both.
    doubtful: bool


def parting(
    second_id: int, *, first: set[str], second: set[str], by: str, sequence: int, placed_at: datetime
) -> dict[str, Any]:
    """What a split stores on the record that stays. `first` and `second` are each person's devices."""
    devices = {"first": sorted(first - second), "second": sorted(second - first), "by": by}
    return {"id": second_id, "sequence": sequence, "placed_at": placed_at.isoformat()} | devices


def whose(split: Mapping[str, Any], *, device: str, heard: bool | None, dated: datetime | None) -> Whose:
    """`heard` is whether its author knew of the split, if the entry says. `dated` is its time, if it has one.

    A device that has not heard of the split means the person whom it entered. So, most likely, does one
    that does not say what it has heard.
    """
    if heard is not None:
        unaware, unknown = not heard, False
    else:
        unaware = dated is not None and dated < datetime.fromisoformat(split["placed_at"])
        unknown = not unaware and device != split["by"]
    if device in split["second"]:
        # A split that a restore lost may be known to a device that has not seen it come back.
        doubtful = unknown or (unaware and bool(split.get("sent_again")))
        return Whose(second=unaware or unknown, doubtful=doubtful)
    return Whose(second=False, doubtful=unaware and device not in split["first"])
