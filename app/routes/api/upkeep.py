"""Backups, and erasing identities."""

from fastapi import APIRouter

router = APIRouter()
