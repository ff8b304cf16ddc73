"""Reading units as they are typed in a hurry: "M12, M33, A8"."""

import re
from dataclasses import dataclass

from app.plans.schema import Plan
from app.rules.call_signs import call_sign_key

AMBULANCES = ("als_ambulance", "bls_ambulance")
#: Each row is a kind, the word that its short prefixes stand for, those prefixes, and words left as typed.
#: "Rescue" is left out, because it is an ambulance in one county and a truck in the next.
_USUAL = (
    ("als_ambulance", "Medic", "m med medic", "als micu paramedic"),
    ("bls_ambulance", "Amb", "a amb", "aid ambulance bls"),
    ("ambus", "AMBUS", "ab ambus", ""),
    ("bus", "Bus", "b bus", ""),
    ("helicopter", "Helicopter", "h heli helo helicopter", "air airlift lf lifeflight medevac"),
    ("engine", "Engine", "e eng engine", "pumper"),
    ("chief", "Battalion", "bc bn batt battalion", "chief"),
    ("car", "Car", "car", "pov"),
)
_NUMBERED = re.compile(r"([^\W\d]+(?: [^\W\d]+)*)[ -]?(\d+[a-z]?\b)", re.IGNORECASE)
_BETWEEN = re.compile(r"[,;\n]|(?<=\d)\.?\s+(?:and\s+)?(?=[^\W\d]+[ -]?\d)")


@dataclass(frozen=True)
class Named:
    typed: str
    #: With a short prefix written out.
    call_sign: str
    #: None if the prefix does not say.
    kind: str | None

    def called(self, kind: str) -> str:
        """B2 is not "Bus 2" once someone has said that it is a chief."""
        return self.call_sign if kind == self.kind or {kind, self.kind} <= {*AMBULANCES} else self.typed

    def answers_to(self, other: "Named", kind: str) -> bool:
        """`other` is the call sign of a unit that is on the incident as this `kind`."""
        return _spoken(other.called(kind)) in {_spoken(self.call_sign), *self._also}

    @property
    def _also(self) -> list[str]:
        """A8 is either an aid unit or an ambulance, whichever is on the incident."""
        short = re.fullmatch(r"a[ -]?(\d+[a-z]?)", self.typed, re.IGNORECASE)
        return [_spoken(f"{word} {short[1]}") for word in ("Aid", "Amb")] if short else []


def _spoken(call_sign: str) -> str:
    return re.sub(r"(?<!\d)0+(?=\d)", "", call_sign_key(call_sign)).replace("ambulance", "amb")


def read_unit(plan: Plan, typed: str) -> Named:
    parts = _NUMBERED.fullmatch(typed)
    prefix = call_sign_key(parts[1] if parts else typed)
    for kind, word, short, others in _USUAL:
        if kind in plan.unit_kinds and parts and prefix in short.split():
            aid = word == "Amb" and prefix == "a" and "aid" in plan.kind_label(kind).casefold().split()
            return Named(typed, f"{'Aid' if aid else word} {parts[2].upper()}", kind)
        if kind in plan.unit_kinds and prefix in (*others.split(), word.casefold()):
            return Named(typed, typed, kind)
    labelled = (kind for kind, each in plan.unit_kinds.items() if call_sign_key(each.label) == prefix)
    return Named(typed, typed, None if prefix == "rescue" else next(labelled, None))


def read_units(plan: Plan, text: str) -> list[Named]:
    """Each unit once, in the order typed. A comma may be left out after a number."""
    found: dict[str, Named] = {}
    for piece in _BETWEEN.split(text):
        if typed := " ".join(piece.split()).strip(". "):
            named = read_unit(plan, typed)
            found.setdefault(call_sign_key(named.call_sign), named)
    return list(found.values())
