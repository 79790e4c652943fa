"""Classical positional astronomy on astropy, with known errors."""

import importlib
import importlib.util
from typing import Any

from . import frames, time
from ._warnings import AccuracyWarning
from .engine.threads import thread_count
from .theories.clock import delta_t_model

__all__ = ["AccuracyWarning", "delta_t_model", "frames", "thread_count", "time"]
__version__ = "0.1.0"

_EXPORTERS = ("time", "frames", "reduction", "_stars", "almanac", "catalogs", "validation")


def __getattr__(name: str) -> Any:
    if importlib.util.find_spec(f"{__name__}.{name}"):
        return importlib.import_module(f"{__name__}.{name}")
    for exporter in _EXPORTERS:
        if not name.startswith("_") and importlib.util.find_spec(f"{__name__}.{exporter}"):
            module = importlib.import_module(f"{__name__}.{exporter}")
            if name in getattr(module, "__all__", ()):
                globals()[name] = getattr(module, name)
                return globals()[name]
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
