"""Who a patient is: tags, names, merges and searches."""

from fastapi import APIRouter

router = APIRouter()
