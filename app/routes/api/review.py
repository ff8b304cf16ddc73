"""The after-action report and the replay."""

from fastapi import APIRouter

router = APIRouter()
