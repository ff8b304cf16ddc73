"""Sheets of tags to print."""

from fastapi import APIRouter

router = APIRouter()
