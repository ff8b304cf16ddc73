"""Setting up, running and scoring a drill."""

from fastapi import APIRouter

router = APIRouter()
