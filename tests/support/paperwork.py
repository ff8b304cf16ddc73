"""Short ways to read an incident's exports and printed forms."""

import csv
import io

from openpyxl import load_workbook

from app.routes.pages.paperwork import FILLED

FILES = ("register.csv", "register.xlsx", "incident.json", "have.xml")
FORMS = tuple(FILLED)


def fetch(incident, name, **params):
    """A file, or a filled form."""
    path = f"{incident.path}/exports" if name in FILES else f"/incidents/{incident.id}/paperwork"
    response = incident.client.get(f"{path}/{name}", params=params)
    assert response.status_code == 200, (name, response.text)
    return response


def csv_rows(incident, delimiter=",", **params):
    text = fetch(incident, "register.csv", **params).content.decode("utf-8-sig")
    return list(csv.DictReader(io.StringIO(text, newline=""), delimiter=delimiter))


def xlsx_rows(incident, **params):
    """Cells, by title."""
    titles, *rows = load_workbook(io.BytesIO(fetch(incident, "register.xlsx", **params).content)).active.rows
    return [{title.value: cell for title, cell in zip(titles, row, strict=True)} for row in rows]


def everything(incident, **params):
    """The text of every file and form."""
    texts = {name: fetch(incident, name, **params).text for name in (*FILES, *FORMS) if "xlsx" not in name}
    cells = (cell.value for row in xlsx_rows(incident, **params) for cell in row.values())
    return texts | {"register.xlsx": " ".join(map(str, cells))}
