"""Plays many seeds, and exits with 1 if any leaves a wrong record with no open question."""

import argparse
from concurrent.futures import ProcessPoolExecutor
from functools import partial

from benchmarks.scene.run import run
from benchmarks.scene.switches import RULES, switched_off
from benchmarks.scene.truth import Verdict


def play(rule: int | None, seed: int) -> Verdict:
    with switched_off(rule):
        try:
            return run(seed)
        except AssertionError as error:  # The server answered with a 500, or refused the setting up.
            return Verdict([f"The scene stopped. {error}"])


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.scene", description=__doc__)
    parser.add_argument("--seeds", type=int, default=1000)
    parser.add_argument("--first", type=int, default=0, help="the first seed")
    parser.add_argument("--without", type=int, choices=RULES, help="the number of a rule to switch off")
    parser.add_argument("--workers", type=int, default=2)
    options = parser.parse_args()
    seeds, verdicts = range(options.first, options.first + options.seeds), []
    with ProcessPoolExecutor(options.workers) as pool:
        for seed, verdict in zip(seeds, pool.map(partial(play, options.without), seeds), strict=True):
            verdicts.append(verdict)
            for fault in verdict.faults:
                print(f"Seed {seed}: {fault}", flush=True)
    failed = sum(bool(each.faults) for each in verdicts)
    people, asked, excused = (
        sum(getattr(each, n) for each in verdicts) for n in ("people", "asked", "excused")
    )
    if options.without:
        print(f"Switched off: {RULES[options.without][0]}.")
    print(f"{failed} of {len(seeds)} seeds failed.")
    print(
        f"Of {people} people, {asked} had an open question, and {excused} of those differed from the truth."
    )
    return int(bool(failed))


if __name__ == "__main__":
    raise SystemExit(main())
