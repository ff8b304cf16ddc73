"""A question is a disagreement about a patient that the record cannot settle, so it asks a person."""

from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import Any

from app.vocabulary import Role


@dataclass(frozen=True)
class Choice:
    #: One word, which goes in the address that answers the question.
    answer: str
    label: str


@dataclass(frozen=True)
class Question:
    topic: str
    #: It follows the patient's label. It is stored and shown widely, so it holds no name and no clock time.
    text: str
    choices: tuple[Choice, ...]
    #: The boards that must act on it.
    boards: tuple[Role, ...]
    #: It differs when there is something new to ask, so that a board which saw the last one is told again.
    stamp: str

    def stored(self) -> dict[str, Any]:
        choices = [asdict(each) for each in self.choices]
        return {"text": self.text, "choices": choices, "boards": list(self.boards), "stamp": self.stamp}

    @classmethod
    def from_stored(cls, topic: str, stored: Mapping[str, Any]) -> "Question":
        choices = tuple(Choice(**each) for each in stored["choices"])
        return cls(topic, stored["text"], choices, tuple(stored["boards"]), stored["stamp"])
