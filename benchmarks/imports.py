"""How long 20,000 rows of each kind take to import, from sending the file to the answer.

Run `python -m benchmarks.imports` in the project's folder. It exits with 1 if the target is missed.
"""

import argparse
import csv
import io
import sys
import time
from datetime import UTC, datetime, timedelta
from pathlib import Path
from tempfile import TemporaryDirectory

from openpyxl import Workbook

from app.server import tune_garbage_collection
from tests.support.driving import Incident, ok
from tests.support.server import LiveServer

TARGET_SECONDS = 10
HOSPITALS, UNITS = 10, 200

Rows = list[list[object]]


def hospitals(count: int) -> Rows:
    header: Rows = [["Name", "Address", "ZIP", "Phone", "Trauma level", "Helipad", "Latitude", "Longitude"]]
    return header + [
        [f"Hospital {n}", f"{n} Main St", 10000 + n, 2060000001 + n, "Level II", "Y", 40 + n / 1e4, -120.5]
        for n in range(count)
    ]


def units(count: int) -> Rows:
    header: Rows = [["Call sign", "Kind", "Status", "Mutual aid"]]
    return header + [[f"Medic {n}", ("ALS", "BLS")[n % 2], "Staged", "Test Agency"] for n in range(count)]


def patients(count: int) -> Rows:
    """Everyone has a name, three times and a hospital, and rode two to a load."""
    rows: Rows = [["Tag", "Colour", "Name", "Age", "Unit", "Hospital", "Found", "Left", "Arrived"]]
    start = datetime.now(UTC) - timedelta(hours=2, minutes=count // UNITS)
    for n in range(count):
        load = n // 2
        times = [f"{start + timedelta(minutes=load // UNITS + wait):%Y-%m-%d %H:%M}" for wait in (0, 20, 40)]
        who = [f"{n:06}", ("Red", "Yellow", "Green")[n % 3], f"Test Name {n}", n % 90]
        rows.append([*who, f"Medic {load % UNITS}", f"Hospital {load % HOSPITALS}", *times])
    return rows


def saved(rows: Rows, form: str) -> bytes:
    if form == "csv":
        text = io.StringIO()
        csv.writer(text).writerows(rows)
        return text.getvalue().encode()
    book, file = Workbook(write_only=True), io.BytesIO()
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(file)
    return file.getvalue()


def measure(kind: str, form: str, count: int) -> float:
    """On a new server, whose database is on the disk. Gives the slower of the import and its repeat."""
    data = saved({"hospitals": hospitals, "units": units, "patients": patients}[kind](count), form)
    with TemporaryDirectory() as folder:
        server = LiveServer(Path(folder))
        server.start()
        tune_garbage_collection()  # As `mci serve` does.
        try:
            client, path = server.client(server.token), "/api/v1"
            if kind != "hospitals":
                ok(
                    client.post(
                        f"{path}/hospitals/import", files={"file": saved(hospitals(HOSPITALS), "csv")}
                    )
                )
                path = Incident.open(server, client, timezone="UTC").path
            slowest = 0.0
            for counted in ("added", "unchanged"):
                began, cpu = time.perf_counter(), time.process_time()
                result = ok(client.post(f"{path}/{kind}/import", files={"file": data}, timeout=300))
                seconds, cpu = time.perf_counter() - began, time.process_time() - cpu
                print(
                    f"{kind:9} {form:4} {result[counted]:6} {counted:9} {seconds:5.1f} s ({cpu:.1f} s of CPU)"
                )
                if result[counted] != count:
                    sys.exit(f"Rows were left out: {result['skipped'][:3]}")
                slowest = max(slowest, seconds)
            return slowest
        finally:
            server.close()


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--rows", type=int, default=20_000)
    parser.add_argument("--kinds", nargs="+", default=["hospitals", "units", "patients"])
    parser.add_argument("--formats", nargs="+", default=["csv", "xlsx"])
    asked = parser.parse_args()
    slowest = max(measure(kind, form, asked.rows) for kind in asked.kinds for form in asked.formats)
    print(f"Slowest: {slowest:.1f} s. Target: under {TARGET_SECONDS} s.")
    sys.exit(slowest >= TARGET_SECONDS)


if __name__ == "__main__":
    main()
