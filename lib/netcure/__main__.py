"""``python -m netcure``."""

import sys

from netcure.cli import main

if __name__ == "__main__":
    sys.exit(main())
