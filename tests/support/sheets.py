"""Spreadsheets for the tests of importing."""

import csv
import io
import json

from openpyxl import Workbook

from tests.support.driving import ok


def as_csv(rows, separator=",", encoding="utf-8"):
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(rows)
    return text.getvalue().encode(encoding)


def as_xlsx(rows, formats=None):
    book, file = Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    for cell, number_format in (formats or {}).items():
        book.active[cell].number_format = number_format
    book.save(file)
    return file.getvalue()


def upload(client, path, data, headers=None, **options):
    data = data.encode() if isinstance(data, str) else data
    form = {"options": json.dumps(options)} if options else None
    return client.post(path, files={"file": ("list", data)}, data=form, headers=headers)


def bring(incident, kind, data, **options):
    return ok(upload(incident.client, f"{incident.path}/{kind}/import", data, **options))


def reasons(result):
    return {each["row"]: each["reason"] for each in result["skipped"]}


def tally(result):
    return result["added"], result["updated"], result["unchanged"], len(result["skipped"])
