"""Catalogues and observing logs of any size, from tables and from files as people save them."""

from ._angles import parse_angle

__all__ = ["parse_angle"]
