"""Triage. Each method is one decision tree: the server evaluates it and the phone walks it."""

from app.rules.triage.evaluation import Outcome, evaluate
from app.rules.triage.methods import METHOD_NAMES, guide

__all__ = ["METHOD_NAMES", "Outcome", "evaluate", "guide"]
