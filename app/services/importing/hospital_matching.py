"""Whether two descriptions are of one hospital. Lists disagree on names far more than on streets."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass

from app.models import Hospital
from app.rules.travel import Point, distance_km
from app.schemas.hospitals import HospitalIn
from app.services.importing.cells import plain, spellings

SHORT = spellings(
    {
        "st": "saint",
        "mt": "mount,mountain",
        "center": "ctr,centre,cntr",
        "medical": "med",
        "hospital": "hosp",
        "1st": "first",
        "2nd": "second",
        "3rd": "third",
        "4th": "fourth",
        "5th": "fifth",
        "6th": "sixth",
        "7th": "seventh",
        "8th": "eighth",
        "9th": "ninth",
    }
)
#: Words that tell no hospital from another, and no street.
COMMON = frozenset(
    plain("hospital medical center health healthcare regional community campus for of").split()
)
COMPASS = frozenset(
    plain("n s e w ne nw se sw north south east west northeast northwest southeast southwest").split()
)
#: A word or a switchboard shared by more hospitals than this is no evidence.
CROWD = 40
SAME_TOWN_KM = 15


def _words(text: str | None) -> list[str]:
    return [SHORT.get(word, word) for word in plain(text or "").split() if word not in ("the", "and")]


def telling_words(name: str) -> frozenset[str]:
    return frozenset(_words(name)) - COMMON


def _street(address: str | None) -> str:
    """The house number and the first word of the street, which survive any way of writing the rest."""
    words = [word for word in _words(address) if word not in COMPASS]
    house = re.match(r"\d+", words[0]) if len(words) > 1 else None
    return f"{house[0]} {words[1]}" if house else " ".join(words)


@dataclass(frozen=True, eq=False)
class Traits:
    name: str
    words: frozenset[str]
    street: str
    city: str
    state: str
    postal_code: str
    phone: str
    point: Point | None

    @classmethod
    def of(cls, it: Hospital | HospitalIn) -> "Traits":
        name, digits = _words(it.name), re.sub(r"\D", "", it.phone or "")[-10:]
        return cls(
            "".join(name) or it.name,
            frozenset(name) - COMMON,
            _street(it.address),
            "".join(_words(it.city)),
            plain(it.state or ""),
            (it.postal_code or "")[:5],
            digits if len(digits) >= 7 and int(digits[-7:]) else "",
            None if it.latitude is None or it.longitude is None else (it.latitude, it.longitude),
        )

    @property
    def listing(self) -> str:
        return f"{self.name}|{self.street}|{self.postal_code or self.city}"

    def shares(self, other: "Traits", trait: str) -> bool:
        return bool(getattr(self, trait)) and getattr(self, trait) == getattr(other, trait)

    def differs(self, other: "Traits", trait: str) -> bool:
        return bool(getattr(self, trait) and getattr(other, trait)) and not self.shares(other, trait)

    def elsewhere(self, other: "Traits") -> bool:
        if self.shares(other, "postal_code") or self.shares(other, "phone"):
            return False
        if len(self.state) == len(other.state) and self.differs(other, "state"):
            return True
        if self.city and other.city:
            return self.city != other.city
        if self.point and other.point and (self.street or other.street):
            return distance_km(self.point, other.point) > SAME_TOWN_KM
        return bool(self.postal_code and other.postal_code) and self.postal_code[:3] != other.postal_code[:3]

    def surely(self, other: "Traits") -> bool:
        if self.elsewhere(other):
            return False
        if self.name == other.name:
            return (
                not self.differs(other, "street")
                or self.shares(other, "postal_code")
                or self.shares(other, "phone")
            )
        # Two hospitals can share a building, so a street alone is not enough.
        return self.shares(other, "street") and (
            self.shares(other, "phone") or bool(self.words & other.words)
        )

    def probably(self, other: "Traits") -> str | None:
        """The evidence, if there is any."""
        alike = self.words and other.words and (self.words <= other.words or other.words <= self.words)
        signs = {
            "the same name": self.name == other.name,
            "a similar name": alike and self.name != other.name,
            "the same street address": self.shares(other, "street"),
            "the same phone": self.shares(other, "phone"),
        }
        return None if self.elsewhere(other) else " and ".join(sign for sign in signs if signs[sign]) or None


class Index:
    """Finds the few hospitals that are worth comparing with a row."""

    def __init__(self, hospitals: Iterable[Hospital]) -> None:
        self.traits = {hospital: Traits.of(hospital) for hospital in hospitals}
        self._by: dict[tuple[str, str], list[Hospital]] = defaultdict(list)
        for hospital, traits in self.traits.items():
            listings = [("listing", each) for each in {traits.listing, *(hospital.listed_as or ())}]
            for key in (*listings, *self._keys(traits)):
                self._by[key].append(hospital)

    @staticmethod
    def _keys(traits: Traits) -> list[tuple[str, str]]:
        keys = [("name", traits.name), ("street", traits.street), ("phone", traits.phone)]
        return [key for key in keys if key[1]] + [("word", word) for word in traits.words]

    def listed(self, traits: Traits) -> list[Hospital]:
        """Those that have been given in just this way before."""
        same = self._by.get(("listing", traits.listing), [])
        return [each for each in same if traits.street or not traits.elsewhere(self.traits[each])]

    def near(self, traits: Traits) -> list[Hospital]:
        groups = ((key[0], self._by.get(key, [])) for key in self._keys(traits))
        found = {each for kind, group in groups if kind == "name" or len(group) <= CROWD for each in group}
        return sorted(found, key=lambda each: each.id)
