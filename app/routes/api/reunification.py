"""Finding people for their families."""

from fastapi import APIRouter

router = APIRouter()
