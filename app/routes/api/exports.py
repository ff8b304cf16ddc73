"""The incident as files."""

from fastapi import APIRouter

router = APIRouter()
