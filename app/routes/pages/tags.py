"""Sheets of tags to print."""

from fastapi import APIRouter
from fastapi.responses import HTMLResponse

from app.routes.context import CurrentCaller, PathId, Server
from app.routes.templating import barcodes
from app.routes.templating.environment import page
from app.rules.tag_numbers import spoken
from app.schemas.tag_runs import MOST_SHEETS, PER_SHEET
from app.services.casualties import tag_printing

router = APIRouter()


@router.get("/tags")
def order_form(server: Server, caller: CurrentCaller) -> HTMLResponse:
    tag_printing.require_printer(caller)
    with server.database.read() as session:
        runs = tag_printing.list_runs(session)
    return page("tags/order.html", user=caller, runs=runs, per_sheet=PER_SHEET, most_sheets=MOST_SHEETS)


@router.get("/tags/{run_id}")
def sheets(server: Server, caller: CurrentCaller, run_id: PathId) -> HTMLResponse:
    tag_printing.require_printer(caller)
    with server.database.read() as session:
        run = tag_printing.find_run(session, run_id)
    return page(
        "tags/sheets.html", user=caller, run=run, per_sheet=PER_SHEET, barcodes=barcodes, spoken=spoken
    )
