"""Prints each figure beside its target, and exits with 1 if any is missed."""

import argparse
import asyncio
import math
import os
import re
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from benchmarks.scale import browser
from benchmarks.scale.boards import Timing, watching
from benchmarks.scale.crew import Crew, Write
from benchmarks.scale.scene import SOCKETS, fill
from tests.support.server import http_client

RATE, MOST_MEGABYTES, FLOOR_TIMES, GROWTH_TIMES = 50, 300, 3, 2
#: A board that shows a write later than this has fallen behind.
BEHIND_MS = 1000


@contextmanager
def running(folder: Path, *arguments: str) -> Iterator[tuple[str, int]]:
    """A server's address and process id."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith("MCI_")}
    command, environment["MCI_DATA_DIR"] = [sys.executable, "-m", *arguments], str(folder)
    with subprocess.Popen(command, env=environment, stdout=subprocess.PIPE, text=True) as server:
        try:
            yield re.search(r"http://[\d.:]+", server.stdout.readline())[0], server.pid
        finally:
            server.terminate()


def p95(values: Sequence[float]) -> float:
    return sorted(values)[math.ceil(0.95 * len(values)) - 1]


def show(name: str, timings: list[Timing]) -> tuple[float, float]:
    shown, answered = [each.shown for each in timings], [each.answered for each in timings]
    print(
        f"{name:<28}{median(shown):>8.0f}{p95(shown):>8.0f}{max(shown):>8.0f}{median(answered):>10.0f}",
        flush=True,
    )
    return median(shown), p95(shown)


def peak_megabytes(pid: int) -> float | None:
    """None where the system does not say."""
    status = Path(f"/proc/{pid}/status")
    return int(re.search(r"VmHWM:\s+(\d+)", status.read_text())[1]) / 1024 if status.exists() else None


async def floor(folder: Path, writes: int) -> list[Timing]:
    with running(folder, "benchmarks.scale.floor", str(folder / "floor.sqlite3")) as (address, _):
        async with watching(address, "none", [("/live", "none")] * SOCKETS) as boards:
            return await boards.one_at_a_time(lambda: Write("floor", "/write", {}), writes)


def product(
    folder: Path, patients: int, options: argparse.Namespace, verdicts: dict[str, bool]
) -> tuple[float, float]:
    scene = fill(folder, patients)

    async def write() -> tuple[float, float]:
        crew = Crew(client, [token for path, token in scene.sockets if "triage" in path])
        async with watching(address, scene.token, scene.sockets) as boards:
            timings = await boards.one_at_a_time(crew.next, options.writes)
            figures = show(f"{patients:,} patients", timings)
            for kind in sorted({each.kind for each in timings}) if options.kinds else ():
                show(f"  {kind}", [each for each in timings if each.kind == kind])
            print(f"  {boards.bytes / options.writes / SOCKETS / 1000:.1f} kB to each board for a write")
            if patients == 1000 and options.seconds:
                timings, rate = await boards.steadily(crew.next, RATE, options.seconds)
                show(f"{RATE} writes a second", timings)
                megabytes = peak_megabytes(pid)
                memory = f"{megabytes:.0f} MB" if megabytes else "unknown"
                print(f"  {rate:.1f} answered a second; peak memory {memory}")
                verdicts[f"{RATE} writes a second, no board behind"] = (
                    max(each.shown for each in timings) < BEHIND_MS
                )
                verdicts[f"under {MOST_MEGABYTES} MB"] = megabytes is not None and megabytes < MOST_MEGABYTES
            return figures

    with (
        running(folder, "app", "serve", "--port", "0") as (address, pid),
        http_client(address, scene.token) as client,
    ):
        if patients == 1000 and options.browser:
            print(f"{'Chromium, slowed 4×':<28}{'open':>8}{'update':>8}{'tap':>8}")
            for board, figures in browser.measure(client, scene).items():
                print(
                    f"  {board:<26}"
                    + "".join(f"{'–' if each is None else round(each):>8}" for each in figures)
                )
        return asyncio.run(write())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--writes", type=int, default=300, help="timed one at a time, for each figure")
    parser.add_argument("--seconds", type=int, default=30, help="of steady writes; 0 leaves them out")
    parser.add_argument(
        "--large", type=int, default=10_000, help="patients in the larger incident; 0 leaves it out"
    )
    parser.add_argument("--kinds", action="store_true", help="also give each kind of write")
    parser.add_argument("--browser", action="store_true", help="also open each board in a slowed Chromium")
    options, verdicts = parser.parse_args(), {}
    with TemporaryDirectory() as name:
        folder = Path(name)
        print(f"{'ms to the last board':<28}{'median':>8}{'p95':>8}{'worst':>8}{'answered':>10}")
        _, least = show("Floor", asyncio.run(floor(folder, options.writes)))
        usual = product(folder / "usual", 1000, options, verdicts)
        verdicts[f"p95 within {FLOOR_TIMES}× the floor: {usual[1] / least:.1f}×"] = (
            usual[1] <= FLOOR_TIMES * least
        )
        if options.large:
            large = product(folder / "large", options.large, options, verdicts)
            growth = [big / small for big, small in zip(large, usual, strict=True)]
            words = f"growth within {GROWTH_TIMES}×: median {growth[0]:.1f}×, p95 {growth[1]:.1f}×"
            verdicts[words] = max(growth) <= GROWTH_TIMES
    for target, met in verdicts.items():
        print(f"{'met' if met else 'MISSED':<8}{target}")
    sys.exit(not all(verdicts.values()))


if __name__ == "__main__":
    main()
