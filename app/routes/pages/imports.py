"""Importing lists, with a preview."""

from fastapi import APIRouter

router = APIRouter()
