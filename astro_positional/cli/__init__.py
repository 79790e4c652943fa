"""The command ``astro-positional``. Each subcommand is a module with ``configure`` and ``run``."""

import argparse
import importlib
import os
import re
import sys
import warnings
from collections.abc import Sequence
from typing import Any, NoReturn

from .. import __version__

__all__ = ["main"]

_PROGRAM = "astro-positional"
_COMMANDS = {
    "reduce": "reduce a catalogue or an observing log to apparent and observed places",
    "time": "show one instant on every clock and calendar",
    "almanac": "tabulate the Sun, the Moon and twilight at a site, day by day",
    "validate": "measure every approximation against its reference",
}


class _Parser(argparse.ArgumentParser):
    """Reports on one line, and reads ``-24:37:38`` or ``-0567-07-04`` as a value, not an option."""

    def __init__(self, **kwargs: Any) -> None:
        # An abbreviation that works today would break when a later release adds an option.
        super().__init__(allow_abbrev=False, **kwargs)
        self._negative_number_matcher = re.compile(r"-\.?\d")

    def error(self, message: str) -> NoReturn:
        self.exit(2, f"{self.prog}: error: {message}\n")


def _say(kind: str, message: object) -> None:
    print(f"{_PROGRAM}: {kind}: {' '.join(str(message).split())}", file=sys.stderr)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command.

    Parameters
    ----------
    argv : sequence of str, optional
        The arguments; by default those of the process.

    Returns
    -------
    int
        The exit status: 0 for success, 1 for a failure, 2 for wrong usage, 130 after Ctrl-C.

    Examples
    --------
    >>> main(["--version"])
    astro-positional ...
    0
    """
    argv = sys.argv[1:] if argv is None else list(argv)
    parser = _Parser(prog=_PROGRAM, description="Classical positional astronomy with known errors.")
    parser.add_argument("--version", action="version", version=f"{_PROGRAM} {__version__}")
    commands = parser.add_subparsers(required=True, metavar="COMMAND")
    try:
        for name, summary in _COMMANDS.items():
            command = commands.add_parser(
                name, help=summary, description=f"{summary[0].upper()}{summary[1:]}."
            )
            if argv[:1] == [name]:  # import only what will run
                module = importlib.import_module(f"{__name__}._{name}")
                module.configure(command)
                command.set_defaults(run=module.run)
        with warnings.catch_warnings():
            warnings.simplefilter("default", UserWarning)
            warnings.showwarning = lambda message, *_, **__: _say("warning", message)
            arguments = parser.parse_args(argv)
            status = arguments.run(arguments) or 0
        sys.stdout.flush()
        return status
    except SystemExit as stop:
        return int(stop.code or 0)
    except BrokenPipeError:  # the reader, such as head, has seen enough
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 141
    except KeyboardInterrupt:
        _say("error", "interrupted")
        return 130
    except (ImportError, MemoryError, OSError, TypeError, ValueError) as error:
        _say("error", str(error) or type(error).__name__)
        return 1
