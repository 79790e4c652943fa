"""Run the command as ``python -m astro_positional``."""

import sys

from .cli import main

if __name__ == "__main__":
    sys.exit(main())
