"""The figure of the Earth, and distances and courses on it.

Latitudes and radii refer to the GRS-80 ellipsoid, which is WGS 84 to 0.1 mm. Routes are on a
sphere, as in navigation, and differ from the ellipsoid's geodesics by up to 0.6% in length.
"""

from ._figure import (
    GRS80,
    NAUTICAL_MILE,
    Ellipsoid,
    geocentric_latitude,
    geocentric_radius,
    geodetic_latitude,
    horizon_dip,
    nautical_mile,
)
from ._routes import Route, great_circle_route, parallel_route

__all__ = [
    "GRS80",
    "NAUTICAL_MILE",
    "Ellipsoid",
    "Route",
    "geocentric_latitude",
    "geocentric_radius",
    "geodetic_latitude",
    "great_circle_route",
    "horizon_dip",
    "nautical_mile",
    "parallel_route",
]
