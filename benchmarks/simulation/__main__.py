"""Prints each policy's score in each scenario, and whether the advice meets its targets."""

import argparse
from math import sqrt
from statistics import fmean, stdev

from benchmarks.simulation.engine import care_begins, play, score
from benchmarks.simulation.policies import PLAN, POLICIES
from benchmarks.simulation.scenarios import SCENARIOS, Scenario, draw

ASSUMED = PLAN.transport.place_busy_minutes
REALLY_BUSY = (ASSUMED, 45, 90)
ADVISED = ("Advice", "Soonest care first")
#: Scenario, policy, and the least lead over Careful, in per cent.
TARGETS = (
    *((each.name, "Advice", -2) for each in SCENARIOS),
    ("Train", "Advice", 4),
    ("Rural", "Soonest care first", 12),
)

#: By policy, the score for each seed.
Scores = dict[str, list[float]]


def measure(scenario: Scenario, seeds: int) -> dict[int, Scores]:
    """By the minutes that a place is really busy. No policy can see those, so the trips are the same."""
    results: dict[int, Scores] = {busy: {name: [] for name in POLICIES} for busy in REALLY_BUSY}
    for incident in (draw(scenario, seed) for seed in range(seeds)):
        for name, policy in POLICIES.items():
            trips = play(incident, policy)
            for busy, scores in results.items():
                scores[name].append(score(care_begins(incident, trips, busy)))
    return results


def lead(scores: Scores, policy: str) -> tuple[float, float]:
    """Per cent sooner than Careful, and the half width of its 95% interval, paired by seed."""
    careful = scores["Careful"]
    gains = [100 * (base - own) / fmean(careful) for base, own in zip(careful, scores[policy], strict=True)]
    return fmean(gains), 1.96 * stdev(gains) / sqrt(len(gains))


def _cell(scores: Scores, policy: str) -> str:
    gain = " ({:+.1f}% ± {:.1f})".format(*lead(scores, policy)) if policy in ADVISED else ""
    return f"{fmean(scores[policy]):.1f}{gain}"


def report(busy: int, results: dict[str, Scores]) -> None:
    print(f"\nPlaces really busy for {busy} minutes; the adviser assumes {ASSUMED}.\n")
    print(f"| Scenario | {' | '.join(POLICIES)} |\n{'|---' * (len(POLICIES) + 1)}|")
    for name, scores in results.items():
        print(f"| {name} | {' | '.join(_cell(scores, policy) for policy in POLICIES)} |")
    print()
    for name, policy, least in TARGETS:
        gain, _ = lead(results[name], policy)
        verdict = "met" if gain >= least else "MISSED"
        print(f"{verdict}: {name}, {policy}: {gain:+.1f}% against a target of {least:+}%")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seeds", type=int, default=100)
    seeds = parser.parse_args().seeds
    if seeds < 2:
        parser.error("--seeds must be at least 2")
    results = {each.name: measure(each, seeds) for each in SCENARIOS}
    print(f"Weighted mean simulated minute at which care begins, over {seeds} seeds (lead over Careful).")
    for busy in REALLY_BUSY:
        report(busy, {name: each[busy] for name, each in results.items()})


if __name__ == "__main__":
    main()
