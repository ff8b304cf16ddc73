"""Importing lists."""

from fastapi import APIRouter

router = APIRouter()
