"""Getting phones onto the server: its address, its certificate and the sheet of invitations."""

from fastapi import APIRouter

router = APIRouter()
