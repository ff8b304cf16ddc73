"""The list of patients that a phone keeps for when it has no signal."""

from fastapi import APIRouter

router = APIRouter()
