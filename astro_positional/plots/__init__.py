"""Pictures, drawn with matplotlib, which the ``plot`` extra installs.

Each function draws on ``ax``, or on a new figure, and returns the axes.
"""

from ._errors import error_by_year, error_on_sky
from ._night import altitude, sky_chart
from ._shifts import ellipses, pole, refraction
from ._year import analemma, daylight, equation_of_time

__all__ = [
    "altitude",
    "analemma",
    "daylight",
    "ellipses",
    "equation_of_time",
    "error_by_year",
    "error_on_sky",
    "pole",
    "refraction",
    "sky_chart",
]
