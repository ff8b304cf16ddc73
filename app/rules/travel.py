"""Travel time from coordinates, for hospitals whose time nobody has typed."""

from math import asin, atan2, cos, degrees, radians, sin, sqrt

Point = tuple[float, float]

EARTH_RADIUS_KM = 6371.0
#: Roads are longer than the straight line by about this much.
DETOUR = 1.3
ROAD_KM_PER_HOUR = 55.0


def distance_km(start: Point, end: Point) -> float:
    lat1, lon1, lat2, lon2 = map(radians, (*start, *end))
    chord = sin((lat2 - lat1) / 2) ** 2 + cos(lat1) * cos(lat2) * sin((lon2 - lon1) / 2) ** 2
    return 2 * EARTH_RADIUS_KM * asin(min(1.0, sqrt(chord)))


def bearing(start: Point, end: Point) -> float:
    """Degrees clockwise from north."""
    lat1, lon1, lat2, lon2 = map(radians, (*start, *end))
    east = sin(lon2 - lon1) * cos(lat2)
    north = cos(lat1) * sin(lat2) - sin(lat1) * cos(lat2) * cos(lon2 - lon1)
    return degrees(atan2(east, north)) % 360


def road_minutes(start: Point, end: Point) -> int:
    return max(1, round(distance_km(start, end) * DETOUR / ROAD_KM_PER_HOUR * 60))
