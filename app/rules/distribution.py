"""Laying hospitals out around the scene, by direction and travel time, with labels that never overlap."""

from collections.abc import Sequence
from dataclasses import dataclass
from math import ceil, cos, dist, radians, sin

RADIUS = 200.0
#: No marker covers the scene's own.
NEAREST = 34.0
MARKER = 13.0
LABEL_HEIGHT = 46.0
RING_STEPS = (5, 10, 15, 30, 60, 120, 240)


@dataclass(frozen=True)
class Site:
    id: int
    #: Degrees clockwise from north.
    bearing: float | None
    minutes: float | None


@dataclass(frozen=True)
class Spot:
    """The scene is at 0, 0, and y grows southward."""

    site: Site
    x: float
    y: float
    #: -1 for the column of labels on the west, 1 for the east.
    side: int
    label_y: float


@dataclass(frozen=True)
class Layout:
    spots: list[Spot]
    #: Minutes and radius.
    rings: list[tuple[int, float]]
    half_height: float


def lay_out(sites: Sequence[Site]) -> Layout:
    furthest = max((site.minutes or 0 for site in sites), default=0)
    step = next((each for each in RING_STEPS if furthest <= 4 * each), RING_STEPS[-1])
    count = max(2, ceil(furthest / step))
    scale = RADIUS / (count * step)
    points: list[tuple[Site, float, float]] = []
    for site, bearing in zip(sites, _bearings(sites), strict=True):
        radius = RADIUS if site.minutes is None else max(NEAREST, site.minutes * scale)
        points.append((site, *_clear_spot(bearing, radius, points)))
    west = _label([each for each in points if each[1] < 0], -1)
    east = _label([each for each in points if each[1] >= 0], 1)
    reach = max((abs(spot.label_y) + LABEL_HEIGHT / 2 for spot in (*west, *east)), default=0)
    rings = [(step * ring, step * ring * scale) for ring in range(1, count + 1)]
    return Layout([*west, *east], rings, max(RADIUS + 2 * MARKER, reach))


def _bearings(sites: Sequence[Site]) -> list[float]:
    """A site with no known direction takes the middle of the widest gap."""
    taken = [site.bearing for site in sites if site.bearing is not None]
    bearings = []
    for site in sites:
        bearing = site.bearing
        if bearing is None:
            ring = sorted(taken) or [225.0]
            width, start = max((b - a, a) for a, b in zip(ring, [*ring[1:], ring[0] + 360], strict=True))
            bearing = (start + width / 2) % 360
            taken.append(bearing)
        bearings.append(bearing)
    return bearings


def _clear_spot(
    bearing: float, radius: float, placed: Sequence[tuple[Site, float, float]]
) -> tuple[float, float]:
    """Turned by as little as clears the markers already placed, and moved in or out only if no turn does."""
    steps = (radius + sign * step * MARKER for step in range(int(RADIUS / MARKER)) for sign in (1, -1))
    radii = dict.fromkeys((radius, *(each for each in steps if NEAREST <= each <= RADIUS)))
    turns = [bearing + sign * degrees for degrees in range(0, 91, 3) for sign in (1, -1)]
    spots = (_point(turn, each) for each in radii for turn in turns)
    clear = (spot for spot in spots if all(dist(spot, (x, y)) >= 2 * MARKER for _, x, y in placed))
    return next(clear, _point(bearing, radius))


def _point(bearing: float, radius: float) -> tuple[float, float]:
    return radius * sin(radians(bearing)), -radius * cos(radians(bearing))


def _label(points: Sequence[tuple[Site, float, float]], side: int) -> list[Spot]:
    """Evenly spaced in the order of their markers, so that their lines seldom cross."""
    pitch = max(LABEL_HEIGHT, 2 * RADIUS / max(len(points), 4))
    top = -pitch * (len(points) - 1) / 2
    ordered = sorted(points, key=lambda point: point[2])
    return [Spot(site, x, y, side, top + pitch * row) for row, (site, x, y) in enumerate(ordered)]
