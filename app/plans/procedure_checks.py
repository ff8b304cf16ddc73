"""Checks on a plan's chart, chain of requests, channels and reports. Each problem starts with its key."""

from collections.abc import Iterator, Mapping

from app.plans.contents import PlanContents
from app.plans.fields import suggestion
from app.plans.procedures import Position, Report

#: Only these boards can pass a request on.
APPROVERS = ("medical", "command")
#: The keys under which an incident files its progress reports and transfers of command.
RESERVED_REPORTS = ("progress", "transfer")


def procedure_problems(plan: PlanContents) -> Iterator[str]:
    yield from _top_problems(plan.positions)
    yield from _superior_problems(plan.positions)
    yield from _request_problems(dict(plan.asks.items()))
    yield from _report_problems(plan.reports)
    for name, channel in plan.channels.items():
        for key in channel.positions:
            if key not in plan.positions:
                hint = suggestion(key, plan.positions)
                yield f"channels.{name}.positions: Unknown position {key!r}. {hint}"


def _top_problems(positions: Mapping[str, Position]) -> Iterator[str]:
    first = next(iter(positions))
    tops = [key for key, position in positions.items() if position.reports_to is None]
    if not tops:
        yield f"positions.{first}.reports_to: The first position is the top of the chart. Remove this key."
    elif tops[0] != first:
        yield f"positions.{tops[0]}: The top position must be listed first. Move it above {first!r}."
    for key in tops[1:]:
        yield (
            f"positions.{key}.reports_to: Only one position can be at the top. "
            f'Name its superior, such as reports_to = "{tops[0]}".'
        )


def _superior_problems(positions: Mapping[str, Position]) -> Iterator[str]:
    superiors = {key: each.reports_to for key, each in positions.items() if each.reports_to}
    for key, superior in superiors.items():
        if superior not in positions:
            hint = suggestion(superior, [other for other in positions if other != key])
            yield f"positions.{key}.reports_to: Unknown position {superior!r}. {hint}"
    for circle in _circles(superiors):
        yield (
            f"positions.{circle[0]}.reports_to: This goes in a circle: {' to '.join(circle)}. "
            "Have one of them report to a position outside it."
        )


def _request_problems(asks: Mapping[str, str]) -> Iterator[str]:
    for asker, asked in asks.items():
        if asked not in APPROVERS:
            yield (
                f"asks.{asker}: {asked!r} cannot pass a request on. "
                f"Use {' or '.join(APPROVERS)}, or leave {asker} out to have it ask Dispatch."
            )
    for circle in _circles(asks):
        yield (
            f"asks.{circle[0]}: Requests would go in a circle: {' to '.join(circle)}. "
            "Leave out the role that asks Dispatch."
        )


def _report_problems(reports: Mapping[str, Report]) -> Iterator[str]:
    for name, report in reports.items():
        if name in RESERVED_REPORTS:
            yield f"reports.{name}: This key is kept for a built-in report. Rename it, such as 'our_{name}'."
        seen = set()
        for number, item in enumerate(report.items, 1):
            if item.key in seen:
                yield (
                    f"reports.{name}.items[{number}].key: {item.key!r} is used by an earlier item. "
                    f"Rename it, such as '{item.key}_{number}'."
                )
            seen.add(item.key)


def _circles(links: Mapping[str, str]) -> Iterator[list[str]]:
    """Each circle once, as a path that ends where it began."""
    seen: set[str] = set()
    for key in links:
        path = []
        while key in links and key not in seen:
            seen.add(key)
            path.append(key)
            key = links[key]
        if key in path:
            yield [*path[path.index(key) :], key]
