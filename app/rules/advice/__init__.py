"""Transport advice: who should ride in which unit, and to where. A person always decides."""

from app.rules.advice.loading import advise
from app.rules.advice.values import Advice, Carrier, Loaded, Proposal, Situation

__all__ = ["Advice", "Carrier", "Loaded", "Proposal", "Situation", "advise"]
