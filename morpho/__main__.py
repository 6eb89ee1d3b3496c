"""`python -m morpho` is the `morpho` command."""

import sys

from morpho.cli.main import main

if __name__ == "__main__":
    sys.exit(main())
