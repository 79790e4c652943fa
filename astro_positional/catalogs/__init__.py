"""Catalogues and observing logs of any size, from tables and from files as people save them."""

from typing import TYPE_CHECKING, Any

from ._angles import parse_angle

if TYPE_CHECKING:
    from ._reduce import reduce_catalog

__all__ = ["parse_angle", "reduce_catalog"]


def __getattr__(name: str) -> Any:
    # Every subcommand reads angles, but only one needs the readers of all those formats.
    if name == "reduce_catalog":
        from ._reduce import reduce_catalog

        return reduce_catalog
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")


def __dir__() -> list[str]:
    return sorted({*globals(), *__all__})
